package org.polarflip.receiver;

import org.polarflip.BadInputException;

/**
 * How the heap is divided among the stages of a receiver. All shares and bounds are round figures,
 * chosen so that together they leave the garbage collector room.
 *
 * @param queueFrames frames that may wait for a worker
 * @param queueBytes their heap
 * @param batchBytes the heap of the frames that one worker holds
 * @param resultBytes the heap of the results that wait for earlier ones, and again of the shed ones
 * @param metadataBytes past this much metadata in all stages together, nothing more is read
 * @param decoderBytes the heap of one worker's decoders
 */
record HeapLimits(
    int queueFrames,
    long queueBytes,
    long batchBytes,
    long resultBytes,
    long metadataBytes,
    long decoderBytes) {
  /** By default the queue holds 16 MiB of floats, within the next two numbers of frames. */
  private static final long DEFAULT_QUEUE_VALUES = 1 << 22;

  private static final int SHORTEST_DEFAULT_QUEUE = 256;
  private static final int LONGEST_DEFAULT_QUEUE = 16_384;

  /** Two full batches for each worker, where the source waits for room. */
  private static final int WAITING_FRAMES_PER_WORKER = 512;

  /** One reader does not keep more workers busy. */
  private static final int MAX_DEFAULT_WORKERS = 8;

  private static final long MAX_BATCH_BYTES = 16 << 20;
  private static final long MAX_RESULT_BYTES = 16 << 20;

  // Each of these takes at most one part in so many of the heap.
  private static final int QUEUE_ONE_IN = 5;
  private static final int ALL_BATCHES_ONE_IN = 7;
  private static final int RESULTS_ONE_IN = 24;
  private static final int METADATA_ONE_IN = 10;
  private static final int DEFAULT_DECODERS_ONE_IN = 4;

  /** One worker for each core, but fewer if their decoders would take much of the heap. */
  static int defaultWorkers(long heapBytes, long bytesEach) {
    long fitting = heapBytes / DEFAULT_DECODERS_ONE_IN / Math.max(1, bytesEach);
    int cores = Runtime.getRuntime().availableProcessors();
    return (int) Math.max(1, Math.min(fitting, Math.min(cores, MAX_DEFAULT_WORKERS)));
  }

  /** Refuses workers whose decoders, of that size each, would not fit. */
  static void checkDecoders(long heapBytes, int workers, long bytesEach) {
    long fitting = forDecoders(heapBytes) / Math.max(1, bytesEach);
    if (workers > fitting) {
      long neededMegabytes = ((3L * workers * bytesEach) >> 20) + 1;
      throw new BadInputException(
          "a heap of %d MB is too small for %d decoder%s of %.1f MB; use %sa larger heap, as with POLARFLIP_JAVA_OPTS=-Xmx%dm"
              .formatted(
                  heapBytes >> 20,
                  workers,
                  workers == 1 ? "" : "s",
                  bytesEach / (double) (1 << 20),
                  fitting == 0 ? "" : "--workers " + fitting + ", or ",
                  neededMegabytes));
    }
  }

  /** The decoders of all workers may take up to two fifths of the heap. */
  private static long forDecoders(long heapBytes) {
    return heapBytes / 5 * 2;
  }

  /** Frames and results keep to less than half of the heap. A queue of 0 means the default. */
  static HeapLimits within(long heapBytes, int queue, int workers, int frameLength) {
    long queueBytes = heapBytes / QUEUE_ONE_IN;
    long defaultFrames = Math.max(SHORTEST_DEFAULT_QUEUE, DEFAULT_QUEUE_VALUES / frameLength);
    long wanted = queue > 0 ? queue : Math.min(LONGEST_DEFAULT_QUEUE, defaultFrames);
    long fitting = Math.max(1, queueBytes / HeapEstimates.ofFrame(frameLength));
    return new HeapLimits(
        (int) Math.min(wanted, fitting),
        queueBytes,
        Math.min(MAX_BATCH_BYTES, heapBytes / ALL_BATCHES_ONE_IN / workers),
        Math.min(MAX_RESULT_BYTES, heapBytes / RESULTS_ONE_IN),
        heapBytes / METADATA_ONE_IN,
        forDecoders(heapBytes) / workers);
  }

  /**
   * Shortens the queue for a source that waits for room. Such a queue is always full, so a longer
   * one would only take more memory.
   */
  HeapLimits forWaitingSource(int workers) {
    int frames = Math.min(queueFrames, WAITING_FRAMES_PER_WORKER * workers);
    return new HeapLimits(frames, queueBytes, batchBytes, resultBytes, metadataBytes, decoderBytes);
  }
}
