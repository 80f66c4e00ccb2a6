package org.polarflip.tool.bench;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.util.Map;
import java.util.TreeMap;

/**
 * The CPU time and the allocation of all live threads at one moment, which busy cores do not skew.
 */
record ThreadCosts(Map<Long, Cost> byThread) {
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  record Cost(String name, long nanos, long bytes) {}

  static ThreadCosts now() {
    Map<Long, Cost> costs = new TreeMap<>();
    for (ThreadInfo thread : THREADS.getThreadInfo(THREADS.getAllThreadIds())) {
      if (thread != null) {
        long id = thread.getThreadId();
        costs.put(
            id,
            new Cost(
                thread.getThreadName(),
                THREADS.getThreadCpuTime(id),
                THREADS.getThreadAllocatedBytes(id)));
      }
    }
    return new ThreadCosts(costs);
  }

  /**
   * What each thread that did any work has spent on a frame since then, in order of their start.
   */
  String perFrameSince(ThreadCosts then, double frames) {
    StringBuilder text = new StringBuilder();
    byThread.forEach(
        (id, cost) -> {
          Cost before = then.byThread.getOrDefault(id, cost);
          double micros = (cost.nanos() - before.nanos()) / 1e3 / frames;
          if (micros >= 0.02) {
            text.append(
                " %s %.2f us %.0f B;"
                    .formatted(
                        cost.name().replace("polarflip-", ""),
                        micros,
                        (cost.bytes() - before.bytes()) / frames));
          }
        });
    return text.toString();
  }
}
