package org.polarflip.tool.simulate;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;

/** Decodes batches in one way and counts the outcome. One for each thread. */
public interface ErrorCounter {
  ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

  /** Adds everything but the number of frames. */
  void count(NoisyBatch batch, ErrorCounts counts);

  /** This thread's processor time, which other work on the machine does not inflate. */
  static long nanos() {
    return THREADS.isCurrentThreadCpuTimeSupported()
        ? THREADS.getCurrentThreadCpuTime()
        : System.nanoTime();
  }
}
