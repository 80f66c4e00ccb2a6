package org.polarflip.file;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.polarflip.OutputBytes;
import org.polarflip.SpareBytes;
import org.polarflip.receiver.FrameResult;
import org.polarflip.receiver.Overload;
import org.polarflip.receiver.Statistics;

/**
 * Results for a pipe or terminal, whose reader may stop reading. A thread of its own writes them
 * from a queue. When that is full, whole batches are left out and counted, or else the delivery
 * waits, and meanwhile keeps the statistics going.
 */
final class QueuedResults extends FormattedSink {
  private static final long QUEUE_BYTES = 4 << 20;
  private static final long CHUNK_OVERHEAD_BYTES = 64;
  private static final long STUCK_NANOS = Duration.ofSeconds(2).toNanos();
  private static final long CLOSE_PATIENCE_NANOS = Duration.ofSeconds(2).toNanos();
  private static final long FIRST_PAUSE_NANOS = Duration.ofSeconds(5).toNanos();
  private static final long LONGEST_PAUSE_NANOS = Duration.ofMinutes(10).toNanos();
  private static final long WATCH_MILLIS = 250;

  @SuppressWarnings("ArrayRecordComponent")
  private record Chunk(byte[] bytes, int length, int frames) {
    long cost() {
      return CHUNK_OVERHEAD_BYTES + bytes.length;
    }
  }

  private final OutputStream out;
  private final String name;
  private final SpareBytes spares = new SpareBytes(QUEUE_BYTES / 4);
  private final Overload overload;
  private final Delivery report;
  private final Consumer<String> log;

  // The monitor guards these. A chunk stays in the queue until it is written.
  private final Queue<Chunk> queue = new ArrayDeque<>();
  private long queuedBytes;
  private long movedNanos;
  private long leftOut;
  private boolean closed;
  private @Nullable IOException failure;
  private boolean failureThrown;

  // Whoever calls the sink owns these.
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
      ResultStream.Format format,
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
  protected void deliver(List<FrameResult> results, OutputBytes bytes) throws IOException {
    int length = bytes.size();
    if (length == 0) {
      return;
    }
    Chunk chunk = new Chunk(bytes.handOver(spares), length, results.size());
    while (!offer(chunk)) {
      reportedNanos = System.nanoTime();
      report.deliver();
    }
  }

  /** False if statistics fell due while it waited for room. */
  private synchronized boolean offer(Chunk chunk) throws IOException {
    BooleanSupplier hasRoom = () -> queuedBytes < QUEUE_BYTES;
    if (overload == Overload.WAIT && !await(hasRoom, reportedNanos + intervalNanos)) {
      return false;
    }
    throwIfFailed();
    if (!hasRoom.getAsBoolean()) {
      leftOut += chunk.frames();
      spares.put(chunk.bytes());
      return true;
    }
    if (queue.isEmpty()) {
      movedNanos = System.nanoTime();
      notifyAll();
    }
    queue.add(chunk);
    queuedBytes += chunk.cost();
    return true;
  }

  /** Whether the condition came true, or writing failed, by the deadline. */
  private synchronized boolean await(BooleanSupplier condition, long deadlineNanos)
      throws InterruptedIOException {
    try {
      while (failure == null && !condition.getAsBoolean()) {
        long left = deadlineNanos - System.nanoTime();
        if (left <= 0) {
          return false;
        }
        TimeUnit.NANOSECONDS.timedWait(this, left);
      }
      return true;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while waiting for " + name);
    }
  }

  @Override
  public void statistics(Statistics statistics) throws IOException {
    reportedNanos = System.nanoTime();
    intervalNanos = statistics.state().interval().toNanos();
    throwIfFailed();
  }

  private synchronized void throwIfFailed() throws IOException {
    if (failure != null && !failureThrown) {
      failureThrown = true;
      throw FileErrors.cannotWriteResults(name, failure);
    }
  }

  private void writeAll() {
    try {
      for (Chunk chunk = next(); chunk != null; chunk = next()) {
        out.write(chunk.bytes(), 0, chunk.length());
        out.flush();
        written(chunk);
        spares.put(chunk.bytes());
      }
    } catch (IOException | InterruptedException | RuntimeException e) {
      synchronized (this) {
        failure = e instanceof IOException cause ? cause : new IOException(e);
        notifyAll();
      }
    }
  }

  private synchronized @Nullable Chunk next() throws InterruptedException {
    while (queue.isEmpty() && !closed) {
      wait();
    }
    return closed ? null : queue.peek();
  }

  private synchronized void written(Chunk chunk) {
    queue.remove();
    queuedBytes -= chunk.cost();
    movedNanos = System.nanoTime();
    notifyAll();
  }

  /** Has its own thread, because the log may go into the very pipe that is blocked. */
  private void watch() {
    String told = "";
    long pauseNanos = FIRST_PAUSE_NANOS;
    long quietUntil = System.nanoTime();
    try {
      for (String trouble = trouble(); trouble != null; trouble = trouble()) {
        if (trouble.isEmpty()) {
          told = "";
        } else if (!trouble.equals(told) && System.nanoTime() - quietUntil >= 0) {
          log.accept(trouble);
          told = trouble;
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
  private synchronized @Nullable String trouble() {
    if (closed) {
      return null;
    }
    if (leftOut > 0) {
      return "%s is not read in time; it lacks the results of %d frames so far, and decoding goes on"
          .formatted(name, leftOut);
    }
    if (queue.isEmpty() || System.nanoTime() - movedNanos < STUCK_NANOS) {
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
      boolean done;
      do {
        done = await(queue::isEmpty, System.nanoTime() + CLOSE_PATIENCE_NANOS);
      } while (!done && overload == Overload.WAIT);
      synchronized (this) {
        closed = true;
        notifyAll();
        throwIfFailed();
        missing = failure != null ? 0 : leftOut + queue.stream().mapToLong(Chunk::frames).sum();
      }
    }
    if (missing > 0) {
      log.accept(
          "%s was not read in time, and lacks the results of %d frames".formatted(name, missing));
    }
  }
}
