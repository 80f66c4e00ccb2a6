package org.polarflip.io.write;

import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.polarflip.io.format.ResultFormat;
import org.polarflip.io.write.Outputs.Earlier;
import org.polarflip.receiver.FrameResult;
import org.polarflip.receiver.Statistics;
import org.polarflip.util.FileErrors;

/**
 * Results in a regular file. The newest are always under the name that the user gave; an earlier
 * file and each finished part get a number. Nothing changes on disk before {@link #begin}.
 */
public final class ResultFile extends FormattedSink {
  private final OutputFile file;
  private final Path path;
  private final ResultFormat format;
  private final WholeRecords records;
  private final Earlier earlier;
  private final Rotation rotation;
  private final PartSeries parts;
  private final Consumer<String> log;
  private long checkedBytes;
  private long wholeBytes;
  private boolean begun;
  private boolean continued;
  private long partBytes;
  private long partBeganNanos;

  ResultFile(
      OutputFile file,
      ResultFormat format,
      WholeRecords records,
      Earlier earlier,
      DiskBudget budget,
      Consumer<String> log) {
    super(format);
    this.file = file;
    this.format = format;
    this.records = records;
    this.earlier = earlier;
    this.log = log;
    path = file.path();
    rotation = budget.rotation();
    String name = String.valueOf(path.getFileName());
    int dot = name.lastIndexOf('.') > 0 ? name.lastIndexOf('.') : name.length();
    parts =
        new PartSeries(
            path.resolveSibling(name.substring(0, dot)), List.of(name.substring(dot)), budget);
    if (needsParts()) {
      parts.check();
    }
    try {
      findWholeRecords();
    } catch (IOException e) {
      throw FileErrors.cannotRead(path, "result file", e);
    }
  }

  private boolean needsParts() {
    return rotation.isOn() || (earlier == Earlier.MOVE_ASIDE && size() > 0);
  }

  private long size() {
    return path.toFile().length();
  }

  private void findWholeRecords() throws IOException {
    if (earlier == Earlier.APPEND && size() != checkedBytes) {
      checkedBytes = size();
      wholeBytes = checkedBytes == 0 ? 0 : records.bytesIn(path);
    }
  }

  /** Deals with an earlier file, and opens this one. Later calls do nothing. */
  void begin() throws IOException {
    if (begun) {
      return;
    }
    if (needsParts()) {
      parts.begin();
    }
    if (earlier == Earlier.MOVE_ASIDE && size() > 0) {
      Path aside = Files.move(path, parts.files(parts.nextName()).get(0));
      log.accept(
          "moved the earlier %s to %s; --append would continue it"
              .formatted(path.getFileName(), aside));
    } else if (earlier == Earlier.APPEND && size() > 0) {
      cutTornEnd();
      continued = size() > 0;
    }
    file.open(earlier != Earlier.REPLACE);
    partBytes = size();
    partBeganNanos = rotation.clock().getAsLong();
    begun = true;
  }

  /**
   * Moves a half-written last record to a file of its own, since nothing appended after it could be
   * read.
   */
  private void cutTornEnd() throws IOException {
    findWholeRecords();
    if (wholeBytes == checkedBytes) {
      return;
    }
    Path torn = Path.of(path + ".torn");
    for (int number = 2; Files.exists(torn); number++) {
      torn = Path.of(path + ".torn" + number);
    }
    try (FileChannel channel = FileChannel.open(path, READ, WRITE)) {
      Files.copy(Channels.newInputStream(channel.position(wholeBytes)), torn);
      channel.truncate(wholeBytes);
    }
    log.accept(
        "%s ended in %d bytes that are no whole result; they are now in %s"
            .formatted(path.getFileName(), checkedBytes - wholeBytes, torn));
  }

  @Override
  void deliver(List<FrameResult> results, byte[] bytes) throws IOException {
    try {
      write(results, bytes);
    } catch (IOException e) {
      throw FileErrors.cannotWriteResults(path.toString(), e);
    }
  }

  private void write(List<FrameResult> results, byte[] bytes) throws IOException {
    begin();
    if (results.size() > 1 && rotation.ends(partBeganNanos, partBytes + bytes.length)) {
      // A part ends between two results, which may be in the middle of a batch.
      for (FrameResult result : results) {
        write(List.of(result), format.bytes(List.of(result)));
      }
      return;
    }
    makeRoom(bytes.length);
    parts.grow(bytes.length);
    file.write(bytes);
    partBytes += bytes.length;
  }

  /** A part whose time is up is finished even if no more results come. */
  @Override
  public void statistics(Statistics statistics) throws IOException {
    try {
      if (begun && !statistics.isFinal()) {
        makeRoom(0);
      }
    } catch (IOException e) {
      throw FileErrors.cannotWriteResults(path.toString(), e);
    }
  }

  private void makeRoom(long bytes) throws IOException {
    if (!rotation.ends(partBeganNanos, partBytes + bytes)) {
      return;
    }
    if (partBytes > 0) {
      file.close();
      finishPart();
      file.open(true);
    }
    continued = false;
    partBytes = 0;
    partBeganNanos = rotation.clock().getAsLong();
  }

  /**
   * Gives the file its number. {@code --max-total} may not delete one that was appended to, since
   * we did not write all of it.
   */
  private void finishPart() throws IOException {
    List<Path> deletable = List.of();
    // The user may have taken the file away meanwhile.
    if (Files.exists(path)) {
      String part = parts.nextName();
      Files.move(path, parts.files(part).get(0));
      if (!continued) {
        parts.own(part);
        deletable = parts.files(part);
      }
    }
    parts.finish(deletable);
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
