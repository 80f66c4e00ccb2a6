package org.polarflip.file;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.polarflip.file.SigMfFiles.Annotation;

/** The recorder's thread, and the queue before it. A failing disk ends it. */
final class RecordingWriter {
  private static final int ENTRY_BYTES = 96;
  private static final int BATCH_BYTES = 1 << 18;
  private static final int LARGE_BYTES = 1 << 20;
  private static final long CLOSE_PATIENCE_MILLIS = 5000;

  private sealed interface Entry {}

  @SuppressWarnings("ArrayRecordComponent")
  private record Piece(@Nullable Annotation annotation, byte[] values, long cost, boolean exempt)
      implements Entry {}

  private record NextPart(JsonNode settings) implements Entry {}

  private record End() implements Entry {}

  private final RecordingPlace place;
  private final Consumer<String> log;
  private final BlockingQueue<Entry> entries = new LinkedBlockingQueue<>();
  private final AtomicLong backlog = new AtomicLong();
  private final AtomicBoolean holdsExempt = new AtomicBoolean();
  private final Thread thread = new Thread(this::writeAll, "polarflip-recorder");
  private volatile SigMfFiles files;
  private volatile boolean ended;
  private long countedBytes;

  /** Creates the first part. */
  RecordingWriter(RecordingPlace place, JsonNode settings, Consumer<String> log)
      throws IOException {
    this.place = place;
    this.log = log;
    files = place.open(settings);
    thread.setDaemon(true);
    thread.start();
  }

  /** The name of the part that is being written. */
  String name() {
    return files.name();
  }

  boolean hasEnded() {
    return ended;
  }

  /** The bytes of heap that wait for the disk, one large piece apart. */
  long backlog() {
    return backlog.get();
  }

  /** One large piece at a time is not counted, or it alone would cost a gap in what follows. */
  void add(@Nullable Annotation annotation, byte[] values, long annotationBytes) {
    long bytes = annotationBytes + values.length;
    boolean exempt = bytes > LARGE_BYTES && holdsExempt.compareAndSet(false, true);
    Piece piece = new Piece(annotation, values, ENTRY_BYTES + (exempt ? 0 : bytes), exempt);
    backlog.addAndGet(piece.cost());
    entries.add(piece);
  }

  /** What is added from now on goes to a new part. */
  void nextPart(JsonNode settings) {
    entries.add(new NextPart(settings));
  }

  private void writeAll() {
    try {
      try {
        boolean more = true;
        while (more) {
          more = writeSome();
        }
      } finally {
        files.close();
      }
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      log.accept(
          "cannot write %s: %s; the recording ends here and can be replayed, and decoding goes on"
              .formatted(name(), e instanceof IOException cause ? FileErrors.reason(cause) : e));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      ended = true;
      entries.clear();
    }
  }

  private boolean writeSome() throws IOException, InterruptedException {
    List<Annotation> annotations = new ArrayList<>();
    List<byte[]> values = new ArrayList<>();
    long cost = 0;
    boolean exempt = false;
    Entry entry = entries.take();
    for (; entry instanceof Piece piece; entry = cost < BATCH_BYTES ? entries.poll() : null) {
      cost += piece.cost();
      exempt |= piece.exempt();
      values.add(piece.values());
      if (piece.annotation() != null) {
        annotations.add(piece.annotation());
      }
    }
    files.append(annotations, values);
    place.grown(files.size() - countedBytes);
    countedBytes = files.size();
    if (exempt) {
      holdsExempt.set(false);
    }
    backlog.addAndGet(-cost);
    if (entry instanceof NextPart next) {
      files.close();
      files = place.open(next.settings());
      countedBytes = 0;
    }
    return !(entry instanceof End);
  }

  /** Writes what is left, unless the disk has stopped answering. */
  void close() {
    entries.add(new End());
    try {
      for (long before = -1; thread.isAlive() && before != backlog.get(); ) {
        before = backlog.get();
        thread.join(CLOSE_PATIENCE_MILLIS);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    if (thread.isAlive()) {
      log.accept("the disk does not answer; the end of " + name() + " is not written");
    }
  }
}
