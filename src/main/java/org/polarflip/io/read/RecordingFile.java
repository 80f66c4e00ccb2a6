package org.polarflip.io.read;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.FileInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.polarflip.BadInputException;
import org.polarflip.frame.FrameIntake;
import org.polarflip.frame.Framer;
import org.polarflip.io.format.SigMf;
import org.polarflip.io.read.array.NpzEntry;
import org.polarflip.io.read.filemeta.FileMetaRecording;
import org.polarflip.io.read.sigmf.SigMfMeta;
import org.polarflip.io.read.sigmf.SigMfRecording;
import org.polarflip.util.FileErrors;
import org.polarflip.util.FileNames;

/** What a user's name for a recording stands for: a file of data, and perhaps one of metadata. */
final class RecordingFile {
  private static final String HEADERS = ".hdr";

  private final Path path;
  private final String name;
  private final Path data;
  private final Optional<SigMfMeta> sigMf;
  private final Optional<NpzEntry> npz;

  RecordingFile(Path path) {
    this.path = path;
    String given = path.toString();
    sigMf = SigMfMeta.of(path);
    data = sigMf.map(SigMfMeta::data).or(() -> dataBeside(given)).orElse(path);
    name = isStandardInput() ? "standard input" : data.toString();
    if (sigMf.isEmpty() && Files.exists(path) && FileNames.hasEnding(given, "sigmf-data")) {
      throw new BadInputException(
          "%s has no %s beside it; copy that too, or rename the data and give --format"
              .formatted(path, SigMf.sibling(path, SigMf.META).getFileName()));
    }
    if (Files.isDirectory(data)) {
      throw new BadInputException(data + " is a folder; name the recordings in it");
    }
    npz = sigMf.isPresent() || isPipe() ? Optional.empty() : NpzEntry.of(data);
  }

  private static Optional<Path> dataBeside(String headers) {
    String plain = FileNames.uncompressed(headers);
    return plain.endsWith(HEADERS)
        ? FileNames.findPlainOrCompressed(plain.substring(0, plain.length() - HEADERS.length()))
        : Optional.empty();
  }

  private Optional<Path> detachedHeaders() {
    return FileNames.findPlainOrCompressed(FileNames.uncompressed(name) + HEADERS)
        .filter(Files::isRegularFile);
  }

  /**
   * Every file that reading it opens. The name of detached headers is among them even if there are
   * none, since a new file of that name would be read as the recording's headers.
   */
  List<Path> parts() {
    if (isStandardInput()) {
      return List.of();
    }
    Optional<Path> second = sigMf.map(SigMfMeta::file).or(this::detachedHeaders);
    return Stream.concat(Stream.of(path, Path.of(path + HEADERS), data), second.stream())
        .distinct()
        .toList();
  }

  private boolean isStandardInput() {
    return data.toString().equals("-");
  }

  /** Whether it can be read only once, and may keep a reader waiting. */
  boolean isPipe() {
    return isStandardInput() || (Files.exists(data) && !Files.isRegularFile(data));
  }

  /** The bytes that reading it takes in; -1 for a pipe. */
  long size() {
    return isPipe() ? -1 : npz.map(NpzEntry::size).orElse(data.toFile().length());
  }

  /** Opens it, and adds the bytes that are read from disk to a counter. */
  Reader open(ReadHints hints, AtomicLong bytesRead) {
    if (sigMf.isPresent() && sigMf.get().isAbandoned()) {
      return new Reader(name, InputStream.nullInputStream(), SigMfRecording.abandoned(sigMf.get()));
    }
    try {
      InputStream bytes = stream(bytesRead);
      try {
        return new Reader(name, bytes, recording(Compression.decompressed(name, bytes), hints));
      } catch (IOException | RuntimeException e) {
        bytes.close();
        throw e;
      }
    } catch (EOFException e) {
      throw RecordingErrors.damaged(name, "it is cut short too early to be unpacked");
    } catch (IOException e) {
      throw FileErrors.cannotRead(data, "recording", e);
    }
  }

  private InputStream stream(AtomicLong bytesRead) throws IOException {
    if (npz.isPresent()) {
      return new Counted(npz.get().open(), bytesRead);
    }
    if (isPipe()) {
      // A channel's stream seeks, which a pipe refuses.
      return new Counted(
          isStandardInput() ? System.in : new FileInputStream(data.toFile()), bytesRead);
    }
    FileChannel channel = FileChannel.open(data);
    return new PlainFile(
        new Counted(Channels.newInputStream(channel), bytesRead), channel, bytesRead);
  }

  /** The bytes of data once it is unpacked; -1 for a pipe, or if it is cut short. */
  private long unpackedSize() throws IOException {
    if (isPipe()) {
      return -1;
    }
    try (InputStream content = Compression.open(data)) {
      return content.transferTo(OutputStream.nullOutputStream());
    } catch (EOFException e) {
      return -1;
    }
  }

  private Recording recording(BufferedInputStream in, ReadHints hints) throws IOException {
    if (sigMf.isPresent()) {
      return new SigMfRecording(sigMf.get(), in, this::unpackedSize);
    }
    Optional<Path> detached = detachedHeaders();
    if (detached.isEmpty()) {
      return Formats.open(name, in, hints);
    }
    InputStream headers = Compression.open(detached.get());
    try {
      return new FileMetaRecording(name, headers, in, hints);
    } catch (IOException | RuntimeException e) {
      headers.close();
      throw e;
    }
  }

  /** An open recording. */
  record Reader(String name, InputStream bytes, Recording recording) implements Closeable {
    /** Gives the framer a bounded amount, and ends its stream when it returns false. */
    boolean read(Framer framer, FrameIntake intake) throws IOException {
      try {
        if (recording.read(framer, intake)) {
          return true;
        }
      } catch (EOFException e) {
        intake.notice(
            "cut",
            "warning: "
                + name
                + " is cut short or damaged, and has no checksum to tell; what could be unpacked is decoded");
      }
      int left = framer.end(intake);
      if (left > 0) {
        intake.notice(
            "partial",
            "warning: %s ends inside a frame; its last %d values, of %d for a frame, are left out"
                .formatted(name, left, framer.frameLength()));
      }
      return false;
    }

    @Override
    public void close() throws IOException {
      try (bytes) {
        recording.close();
      }
    }
  }

  private static final class Counted extends FilterInputStream {
    private final AtomicLong count;

    Counted(InputStream in, AtomicLong count) {
      super(in);
      this.count = count;
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
      int read = in.read(buffer, offset, length);
      count.addAndGet(Math.max(0, read));
      return read;
    }
  }
}
