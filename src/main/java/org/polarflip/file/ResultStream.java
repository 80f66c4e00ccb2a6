package org.polarflip.file;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.polarflip.Internal;
import org.polarflip.receiver.FrameResult;
import org.polarflip.receiver.FrameSink;

/** Writes results to a file or a pipe as they come, one write for each batch. */
@Internal
public final class ResultStream implements FrameSink {
  /** Turns results into bytes. Workers call it at the same time. */
  @FunctionalInterface
  public interface Format {
    byte[] encode(List<FrameResult> results) throws IOException;
  }

  private final OutputStream out;
  private final String name;
  private final Format format;

  /** Owns the stream; the name is for errors. */
  public ResultStream(OutputStream out, String name, Format format) {
    this.out = out;
    this.name = name;
    this.format = format;
  }

  /** Creates the file, or empties it. */
  public static ResultStream create(Path file, Format format) {
    try {
      return new ResultStream(Files.newOutputStream(file), file.toString(), format);
    } catch (IOException e) {
      throw FileErrors.cannotWrite(file, e);
    }
  }

  @Override
  public void accept(List<FrameResult> results) throws IOException {
    prepare(results).deliver();
  }

  @Override
  public Delivery prepare(List<FrameResult> results) throws IOException {
    byte[] bytes = format.encode(results);
    return () -> {
      try {
        out.write(bytes);
        out.flush();
      } catch (IOException e) {
        throw new IOException("cannot write results to " + name + ": " + FileErrors.reason(e), e);
      }
    };
  }

  @Override
  public void close() throws IOException {
    out.close();
  }
}
