package org.polarflip.io.write;

import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.polarflip.io.format.ResultFormat;
import org.polarflip.receiver.FrameResult;
import org.polarflip.receiver.Overload;
import org.polarflip.receiver.Statistics;
import org.polarflip.util.FileErrors;
import org.polarflip.util.WriterQueue;

/**
 * Results for a pipe or terminal, whose reader may stop reading. A thread of its own writes them
 * from a queue. When the queue is full, {@link Overload#SHED} leaves whole batches out and counts
 * them. {@link Overload#WAIT} waits, and meanwhile keeps the statistics going.
 */
public final class QueuedResults extends FormattedSink {
  /** The size of the queue. This and the times below are round figures. */
  private static final long QUEUE_BYTES = 4 << 20;

  /** A reader that takes nothing for this long is reported as blocked. */
  private static final long STUCK_NANOS = Duration.ofSeconds(2).toNanos();

  /** How long a reader gets at the end, where results may be left out. */
  private static final long CLOSE_PATIENCE_NANOS = Duration.ofSeconds(2).toNanos();

  /** The pause between two warnings starts at this, and doubles up to the longest. */
  private static final long FIRST_PAUSE_NANOS = Duration.ofSeconds(5).toNanos();

  private static final long LONGEST_PAUSE_NANOS = Duration.ofMinutes(10).toNanos();
  private static final long WATCH_MILLIS = 250;

  @SuppressWarnings("ArrayRecordComponent")
  private record Chunk(byte[] bytes, int frames) {}

  private final OutputStream out;
  private final String name;
  private final Overload overload;
  private final Delivery report;
  private final Consumer<String> log;

  private final WriterQueue<Chunk> queue = new WriterQueue<>();
  private final AtomicLong queuedFrames = new AtomicLong();
  private final AtomicLong leftOut = new AtomicLong();
  private volatile boolean closed;

  // Whoever calls the sink owns these.
  private boolean failureThrown;
  private long reportedNanos = System.nanoTime();
  private long intervalNanos = Duration.ofSeconds(1).toNanos();

  /**
   * Owns the stream.
   *
   * @param report gives all sinks the statistics, which the receiver cannot while a delivery waits
   */
  QueuedResults(
      OutputStream out,
      String name,
      ResultFormat format,
      Overload overload,
      Delivery report,
      Consumer<String> log) {
    super(format);
    this.out = out;
    this.name = name;
    this.overload = overload;
    this.report = report;
    this.log = log;
    start("polarflip-output", this::writeAll);
    start("polarflip-output-watch", this::watch);
  }

  private static void start(String name, Runnable role) {
    Thread thread = new Thread(role, name);
    thread.setDaemon(true);
    thread.start();
  }

  @Override
  void deliver(List<FrameResult> results, byte[] bytes) throws IOException {
    if (bytes.length == 0) {
      return;
    }
    while (overload == Overload.WAIT
        && !queue.awaitAtMost(QUEUE_BYTES, reportedNanos + intervalNanos - System.nanoTime())) {
      reportedNanos = System.nanoTime();
      report.deliver();
    }
    throwIfFailed();
    if (queue.bytes() > QUEUE_BYTES) {
      leftOut.addAndGet(results.size());
    } else {
      queuedFrames.addAndGet(results.size());
      queue.add(new Chunk(bytes, results.size()), bytes.length);
    }
  }

  @Override
  public void statistics(Statistics statistics) throws IOException {
    reportedNanos = System.nanoTime();
    intervalNanos = statistics.state().interval().toNanos();
    throwIfFailed();
  }

  private void throwIfFailed() throws IOException {
    Throwable failure = queue.failure();
    if (failure != null && !failureThrown) {
      failureThrown = true;
      throw FileErrors.cannotWriteResults(
          name, failure instanceof IOException cause ? cause : new IOException(failure));
    }
  }

  private void writeAll() {
    try {
      // One at a time, so that the frames which a blocked reader lacks can be counted.
      for (List<Chunk> next = queue.take(0); !next.isEmpty() && !closed; next = queue.take(0)) {
        out.write(next.get(0).bytes());
        out.flush();
        queuedFrames.addAndGet(-next.get(0).frames());
      }
    } catch (IOException | RuntimeException e) {
      queue.fail(e);
    }
  }

  /**
   * Warns of a reader that is blocked or slow. This has its own thread, because the log may go into
   * the very pipe that is blocked.
   */
  private void watch() {
    String lastLogged = "";
    long pauseNanos = FIRST_PAUSE_NANOS;
    long quietUntil = System.nanoTime();
    try {
      for (String trouble = trouble(); trouble != null; trouble = trouble()) {
        if (trouble.isEmpty()) {
          lastLogged = "";
        } else if (!trouble.equals(lastLogged) && System.nanoTime() - quietUntil >= 0) {
          log.accept(trouble);
          lastLogged = trouble;
          quietUntil = System.nanoTime() + pauseNanos;
          pauseNanos = Math.min(2 * pauseNanos, LONGEST_PAUSE_NANOS);
        }
        Thread.sleep(WATCH_MILLIS);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** What the user should know now; empty if nothing, and null once it is closed. */
  private @Nullable String trouble() {
    if (closed) {
      return null;
    }
    if (leftOut.get() > 0) {
      return "%s is not read in time; it lacks the results of %d frames so far, and decoding goes on"
          .formatted(name, leftOut.get());
    }
    if (queue.stalledNanos() < STUCK_NANOS) {
      return "";
    }
    return name
        + (overload == Overload.WAIT
            ? " is blocked; nothing is lost, so the input will wait until it is read"
            : " is blocked; decoding goes on, and results that find no room are left out of it");
  }

  /** Writes what is queued. Where results may be left out, a reader gets only a little time. */
  @Override
  public void close() throws IOException {
    long missing;
    try (out) {
      queue.awaitAtMost(0, overload == Overload.WAIT ? Long.MAX_VALUE : CLOSE_PATIENCE_NANOS);
      closed = true;
      queue.close();
      throwIfFailed();
      missing = queue.failure() != null ? 0 : leftOut.get() + queuedFrames.get();
    }
    if (missing > 0) {
      log.accept(
          "%s was not read in time, and lacks the results of %d frames".formatted(name, missing));
    }
  }
}
