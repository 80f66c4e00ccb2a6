package org.polarflip.io.write;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.frame.SampleType;
import org.polarflip.frame.SoftFrame;
import org.polarflip.io.format.SampleTypes;
import org.polarflip.util.FileNames;

/** Writes frames in the form that a file of that name is read in: raw or text, plain or gzip. */
public final class SoftBitFile implements Closeable {
  private final SampleType type;
  private final boolean text;
  private final boolean gzip;
  private OutputStream out;

  private SoftBitFile(OutputStream out, SampleType type, boolean text, boolean gzip) {
    this.out = out;
    this.type = type;
    this.text = text;
    this.gzip = gzip;
  }

  /** Raw samples to a stream. */
  public static SoftBitFile on(OutputStream out, SampleType type) {
    return new SoftBitFile(out, type, false, false);
  }

  /** The user's sample type, or else the one that the file's name stands for, or else f32. */
  public static SampleType typeOf(String name, @Nullable SampleType given) {
    return given != null ? given : SampleTypes.ofFileName(name).orElse(SampleType.F32);
  }

  /** A file, which the first write creates or replaces. */
  public static SoftBitFile create(Path file, SampleType type, RunFiles files) {
    String name = file.toString();
    if (FileNames.hasEnding(name, "npy|npz|mat|sigmf|sigmf-meta|sigmf-data")) {
      throw new BadInputException(
          name + " names a format that is only read; use a name such as frames.f32 or frames.txt");
    }
    return new SoftBitFile(
        OutputFile.reserve(file, "--out", files),
        type,
        FileNames.hasEnding(name, "txt|csv|tsv"),
        FileNames.hasEnding(name, "gz"));
  }

  /** Writes whole frames at once, so that an interrupted run leaves none cut off. */
  public void write(List<SoftFrame> frames) throws IOException {
    // The gzip stream is made only now, since it writes its header at once, which creates the
    // file.
    if (gzip && !(out instanceof GZIPOutputStream)) {
      out = new GZIPOutputStream(out, true);
    }
    out.write(text ? asText(frames) : SampleTypes.toBytes(frames, type));
    out.flush();
  }

  /** One value a line, which needs no separator; a symbol is written as (I,Q). */
  private byte[] asText(List<SoftFrame> frames) {
    StringBuilder lines = new StringBuilder();
    for (SoftFrame frame : frames) {
      for (int i = 0; i < frame.length(); i++) {
        boolean inPhase = i % 2 == 0;
        lines.append(type.isComplex() && inPhase ? "(" : "");
        lines.append(frame.values()[frame.offset() + i]);
        lines.append(!type.isComplex() ? "\n" : inPhase ? "," : ")\n");
      }
    }
    return lines.toString().getBytes(US_ASCII);
  }

  @Override
  public void close() throws IOException {
    out.close();
  }
}
