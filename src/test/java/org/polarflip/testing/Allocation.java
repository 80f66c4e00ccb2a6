package org.polarflip.testing;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;

/** Measures what a piece of work allocates on the calling thread. */
public final class Allocation {
  private Allocation() {}

  /** The fewest bytes in any of so many rounds, since the first ones also set things up. */
  public static long leastBytes(int rounds, Runnable work) {
    ThreadMXBean thread = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long least = Long.MAX_VALUE;
    for (int round = 0; round < rounds && least > 0; round++) {
      long before = thread.getCurrentThreadAllocatedBytes();
      work.run();
      least = Math.min(least, thread.getCurrentThreadAllocatedBytes() - before);
    }
    return least;
  }
}
