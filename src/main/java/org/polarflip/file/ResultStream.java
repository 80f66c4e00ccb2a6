package org.polarflip.file;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import org.polarflip.Internal;
import org.polarflip.OutputBytes;
import org.polarflip.receiver.FrameResult;
import org.polarflip.receiver.FrameSink;

/** Writes results to a stream as they come, one write for each batch. */
@Internal
public final class ResultStream implements FrameSink {
  /** Turns results into bytes. Workers call it at the same time. */
  @FunctionalInterface
  public interface Format {
    void write(List<FrameResult> results, OutputBytes out) throws IOException;
  }

  private final OutputStream out;
  private final String name;
  private final Drafts drafts;

  /** Owns the stream; the name is for errors. */
  public ResultStream(OutputStream out, String name, Format format) {
    this.out = out;
    this.name = name;
    this.drafts = new Drafts(format, (results, bytes) -> write(bytes));
  }

  @Override
  public void accept(List<FrameResult> results) throws IOException {
    prepare(results).deliver();
  }

  @Override
  public Delivery prepare(List<FrameResult> results) throws IOException {
    return drafts.prepare(results);
  }

  private void write(OutputBytes bytes) throws IOException {
    try {
      bytes.writeTo(out);
      out.flush();
    } catch (IOException e) {
      throw FileErrors.cannotWriteResults(name, e);
    }
  }

  @Override
  public boolean keepsResults() {
    return false;
  }

  @Override
  public void close() throws IOException {
    out.close();
  }
}
