package org.polarflip.io.write.recorder;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.polarflip.io.write.recorder.SigMfFiles.Annotation;
import org.polarflip.util.FileErrors;
import org.polarflip.util.WriterQueue;

/** The thread that writes a recording, and its queue. An error of the disk ends the thread. */
final class RecordingWriter {
  /** About how much is written at a time. This and the next two are round figures. */
  private static final int BATCH_BYTES = 1 << 18;

  /** A piece above this size is large; see {@link #add}. */
  private static final int LARGE_BYTES = 1 << 20;

  /** At the end, a disk that takes nothing for this long is given up. */
  private static final long CLOSE_PATIENCE_MILLIS = 5000;

  private sealed interface Entry {}

  @SuppressWarnings("ArrayRecordComponent")
  private record Piece(@Nullable Annotation annotation, byte[] values, boolean uncounted)
      implements Entry {}

  private record NextPart(JsonNode settings) implements Entry {}

  private final RecordingTarget place;
  private final Consumer<String> log;
  private final WriterQueue<Entry> queue = new WriterQueue<>();
  private final AtomicBoolean holdsUncounted = new AtomicBoolean();
  private final Thread thread = new Thread(this::writeAll, "polarflip-recorder");
  private volatile SigMfFiles files;
  private long countedBytes;

  /** Creates the first part. */
  RecordingWriter(RecordingTarget place, JsonNode settings, Consumer<String> log)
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
    return queue.failure() != null;
  }

  /** The bytes of heap that wait for the disk, one large piece apart. */
  long backlog() {
    return queue.bytes();
  }

  /**
   * Queues values, an annotation, or both. One large piece at a time does not count as backlog, or
   * it alone would fill the queue, and cause a gap in what follows.
   */
  void add(@Nullable Annotation annotation, byte[] values, long annotationBytes) {
    long bytes = annotationBytes + values.length;
    boolean uncounted = bytes > LARGE_BYTES && holdsUncounted.compareAndSet(false, true);
    queue.add(new Piece(annotation, values, uncounted), uncounted ? 0 : bytes);
  }

  /** What is added from now on goes to a new part. */
  void nextPart(JsonNode settings) {
    queue.add(new NextPart(settings), 0);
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
      queue.fail(e);
      String file = e instanceof FileSystemException named ? named.getFile() : name();
      log.accept(
          "cannot write %s: %s; the recording ends here and can be replayed, and decoding goes on"
              .formatted(file, e instanceof IOException cause ? FileErrors.reason(cause) : e));
    }
  }

  private boolean writeSome() throws IOException {
    List<Entry> batch = queue.take(BATCH_BYTES);
    List<Piece> pieces = new ArrayList<>();
    for (Entry entry : batch) {
      if (entry instanceof Piece piece) {
        pieces.add(piece);
      } else if (entry instanceof NextPart next) {
        append(pieces);
        pieces.clear();
        files.close();
        files = place.open(next.settings());
        countedBytes = 0;
      }
    }
    append(pieces);
    return !batch.isEmpty();
  }

  private void append(List<Piece> pieces) throws IOException {
    List<Annotation> annotations = new ArrayList<>();
    for (Piece piece : pieces) {
      if (piece.annotation() != null) {
        annotations.add(piece.annotation());
      }
    }
    files.append(annotations, pieces.stream().map(Piece::values).toList());
    place.grown(files.size() - countedBytes);
    countedBytes = files.size();
    if (pieces.stream().anyMatch(Piece::uncounted)) {
      holdsUncounted.set(false);
    }
  }

  /** Writes what is left, unless the disk has stopped answering. */
  void close() {
    queue.close();
    try {
      for (long before = -1; thread.isAlive() && before != backlog(); ) {
        before = backlog();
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
