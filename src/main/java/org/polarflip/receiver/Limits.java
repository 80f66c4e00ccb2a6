package org.polarflip.receiver;

/**
 * The bounds on memory, stage by stage.
 *
 * @param queueFrames frames that may wait for a worker
 * @param queueBytes their heap
 * @param batchBytes the heap of the frames that one worker holds
 * @param resultBytes the heap of the results that wait for their turn, and again of the shed ones
 */
record Limits(int queueFrames, long queueBytes, long batchBytes, long resultBytes) {
  private static final long DEFAULT_QUEUE_VALUES = 1 << 22;
  private static final int SHORTEST_DEFAULT_QUEUE = 256;
  private static final int LONGEST_DEFAULT_QUEUE = 16_384;
  private static final int WAITING_FRAMES_PER_WORKER = 512;
  private static final int MOST_USUAL_WORKERS = 8;
  private static final long HEAP_PER_WORKER_AND_BIT = 1600;
  private static final long MAX_BATCH_BYTES = 16 << 20;
  private static final long MAX_RESULT_BYTES = 16 << 20;

  /** One for each core, but no more than can be fed, or than the heap has scratch space for. */
  static int usualWorkers(long heapBytes, Link link) {
    long fitting = heapBytes / (HEAP_PER_WORKER_AND_BIT * link.scheme().code().length());
    int cores = Runtime.getRuntime().availableProcessors();
    return (int) Math.max(1, Math.min(fitting, Math.min(cores, MOST_USUAL_WORKERS)));
  }

  /** Together the stages keep to less than half of the heap. A queue of 0 means the default. */
  static Limits within(long heapBytes, int queue, int workers, int frameLength) {
    long queueBytes = heapBytes / 5;
    long usual = Math.max(SHORTEST_DEFAULT_QUEUE, DEFAULT_QUEUE_VALUES / frameLength);
    long wanted = queue > 0 ? queue : Math.min(LONGEST_DEFAULT_QUEUE, usual);
    long fitting = Math.max(1, queueBytes / Footprint.ofFrame(frameLength));
    return new Limits(
        (int) Math.min(wanted, fitting),
        queueBytes,
        Math.min(MAX_BATCH_BYTES, heapBytes / 7 / workers),
        Math.min(MAX_RESULT_BYTES, heapBytes / 24));
  }

  /** A queue that its source waits for is always full, so more would only burden the collector. */
  Limits forWaitingSource(int workers) {
    int frames = Math.min(queueFrames, WAITING_FRAMES_PER_WORKER * workers);
    return new Limits(frames, queueBytes, batchBytes, resultBytes);
  }
}
