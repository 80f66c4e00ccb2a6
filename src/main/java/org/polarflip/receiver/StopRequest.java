package org.polarflip.receiver;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Whether a run is to end, how fast, and after what failure. Threads poll these flags, because an
 * interrupt would break a JeroMQ socket.
 */
final class StopRequest {
  private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
  private volatile boolean stopping;
  private volatile boolean aborting;

  /** Read no more, and decode what is queued. */
  void stop() {
    stopping = true;
  }

  /** Read no more, and drop what is queued. */
  void abort() {
    stopping = true;
    aborting = true;
  }

  boolean isStopping() {
    return stopping;
  }

  boolean isAborting() {
    return aborting;
  }

  /** Stops, and keeps the first cause for the caller of the run. */
  void fail(Throwable cause) {
    failure.compareAndSet(null, cause);
    stop();
  }

  void throwIfFailed() throws IOException {
    Throwable cause = failure.get();
    if (cause instanceof IOException e) {
      throw e;
    } else if (cause instanceof UncheckedIOException e) {
      throw new IOException(e.getMessage(), e);
    } else if (cause instanceof RuntimeException e) {
      throw e;
    } else if (cause instanceof Error e) {
      throw e;
    }
  }
}
