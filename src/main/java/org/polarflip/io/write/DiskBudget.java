package org.polarflip.io.write;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import org.polarflip.BadInputException;
import org.polarflip.util.FileErrors;

/**
 * Keeps the parts of all outputs of a run under the cap of {@code --max-total}, by deleting the
 * oldest finished ones. It deletes only files that it was handed, and only if they have not changed
 * since. Thread-safe.
 */
public final class DiskBudget {
  private record Part(List<Path> files, long bytes, FileTime modified) {}

  private final Rotation rotation;
  private final RunFiles runFiles;
  private final Consumer<String> log;
  private final PriorityQueue<Part> finished =
      new PriorityQueue<>(
          Comparator.comparing(Part::modified).thenComparing(part -> part.files().get(0)));
  private int outputs;
  private long bytes;
  private boolean deletionLogged;

  DiskBudget(Rotation rotation, RunFiles runFiles, Consumer<String> log) {
    this.rotation = rotation;
    this.runFiles = runFiles;
    this.log = log;
  }

  public Rotation rotation() {
    return rotation;
  }

  boolean isCapped() {
    return rotation.totalBytes() > 0;
  }

  /** Counts one more output, and refuses a cap that has no room for an open part of each. */
  synchronized void addOutput() {
    if (isCapped() && ++outputs * rotation.partBytes() > rotation.totalBytes()) {
      throw new BadInputException(
          "--max-total has no room for a part of --rotate-size for each output; raise the total, or use smaller parts");
    }
  }

  /** Counts a part of an earlier run; false if it is no longer there, whole. */
  synchronized boolean adopt(List<Path> files) {
    Optional<Part> part = examine(files);
    part.ifPresent(finished::add);
    bytes += part.map(Part::bytes).orElse(0L);
    return part.isPresent();
  }

  /**
   * Finishes an open part, for which so many bytes were counted. The files given may now be
   * deleted.
   */
  synchronized void finish(List<Path> files, long counted) {
    bytes -= counted;
    if (isCapped() && !files.isEmpty()) {
      adopt(files);
    }
  }

  /** Counts what an open part grows by, and makes room for it. */
  synchronized void grow(long more) {
    bytes += more;
    while (bytes > rotation.totalBytes() && !finished.isEmpty()) {
      Part oldest = finished.remove();
      bytes -= oldest.bytes();
      if (examine(oldest.files()).equals(Optional.of(oldest))) {
        delete(oldest);
      }
    }
  }

  private void delete(Part part) {
    Path name = part.files().get(0);
    try {
      for (Path file : part.files()) {
        Files.deleteIfExists(file);
      }
    } catch (IOException e) {
      log.accept("cannot delete %s: %s; it no longer counts".formatted(name, FileErrors.reason(e)));
      return;
    }
    if (!deletionLogged) {
      deletionLogged = true;
      log.accept("--max-total is reached; the oldest parts are deleted, beginning with " + name);
    }
  }

  private Optional<Part> examine(List<Path> files) {
    long size = 0;
    FileTime newest = FileTime.fromMillis(0);
    try {
      for (Path file : files) {
        var attributes = Files.readAttributes(file, BasicFileAttributes.class, NOFOLLOW_LINKS);
        if (!attributes.isRegularFile() || runFiles.isInput(file)) {
          return Optional.empty();
        }
        size += attributes.size();
        FileTime modified = attributes.lastModifiedTime();
        newest = modified.compareTo(newest) > 0 ? modified : newest;
      }
    } catch (IOException gone) {
      return Optional.empty();
    }
    return Optional.of(new Part(files, size, newest));
  }
}
