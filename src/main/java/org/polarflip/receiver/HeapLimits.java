package org.polarflip.receiver;

import org.polarflip.BadInputException;

/**
 * How the heap is shared out, stage by stage.
 *
 * @param queueFrames frames that may wait for a worker
 * @param queueBytes their heap
 * @param batchBytes the heap of the frames that one worker holds
 * @param resultBytes the heap of the results that wait for their turn, and again of the shed ones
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
  private static final long DEFAULT_QUEUE_VALUES = 1 << 22;
  private static final int SHORTEST_DEFAULT_QUEUE = 256;
  private static final int LONGEST_DEFAULT_QUEUE = 16_384;
  private static final int WAITING_FRAMES_PER_WORKER = 512;
  private static final int MOST_USUAL_WORKERS = 8;
  private static final long MAX_BATCH_BYTES = 16 << 20;
  private static final long MAX_RESULT_BYTES = 16 << 20;

  /** One for each core, but no more than can be fed, or than have ample room for such decoders. */
  static int usualWorkers(long heapBytes, long bytesEach) {
    long fitting = heapBytes / 4 / Math.max(1, bytesEach);
    int cores = Runtime.getRuntime().availableProcessors();
    return (int) Math.max(1, Math.min(fitting, Math.min(cores, MOST_USUAL_WORKERS)));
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

  private static long forDecoders(long heapBytes) {
    return heapBytes / 5 * 2;
  }

  /** Frames and results keep to less than half of the heap. A queue of 0 means the default. */
  static HeapLimits within(long heapBytes, int queue, int workers, int frameLength) {
    long queueBytes = heapBytes / 5;
    long usual = Math.max(SHORTEST_DEFAULT_QUEUE, DEFAULT_QUEUE_VALUES / frameLength);
    long wanted = queue > 0 ? queue : Math.min(LONGEST_DEFAULT_QUEUE, usual);
    long fitting = Math.max(1, queueBytes / HeapEstimates.ofFrame(frameLength));
    return new HeapLimits(
        (int) Math.min(wanted, fitting),
        queueBytes,
        Math.min(MAX_BATCH_BYTES, heapBytes / 7 / workers),
        Math.min(MAX_RESULT_BYTES, heapBytes / 24),
        heapBytes / 10,
        forDecoders(heapBytes) / workers);
  }

  /** A queue that its source waits for is always full, so more would only burden the collector. */
  HeapLimits forWaitingSource(int workers) {
    int frames = Math.min(queueFrames, WAITING_FRAMES_PER_WORKER * workers);
    return new HeapLimits(frames, queueBytes, batchBytes, resultBytes, metadataBytes, decoderBytes);
  }
}
