package org.polarflip.receiver;

import java.io.IOException;
import java.util.List;
import org.polarflip.Internal;

/**
 * Where results go. One thread at a time calls it, often a worker, so a slow sink slows the
 * receiver. An exception from it ends the run.
 */
@FunctionalInterface
public interface FrameSink extends AutoCloseable {
  /** The results that are ready now, at least one. The sink may keep the list but not change it. */
  void accept(List<FrameResult> results) throws IOException;

  /** Called at the start, once a period, and last of all with the final totals. */
  default void statistics(Statistics statistics) throws IOException {}

  /**
   * Does the part of {@link #accept} that needs no order, such as formatting. Workers call it at
   * the same time, and it must change nothing: its delivery is made at most once, and never during
   * a warm-up.
   */
  @Internal
  default Delivery prepare(List<FrameResult> results) throws IOException {
    return () -> accept(results);
  }

  @Override
  default void close() throws IOException {}

  /** The rest of the work on some results, done when all earlier results have been delivered. */
  @Internal
  @FunctionalInterface
  interface Delivery {
    void deliver() throws IOException;
  }
}
