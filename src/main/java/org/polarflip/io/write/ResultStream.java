package org.polarflip.io.write;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import org.polarflip.io.format.ResultFormat;
import org.polarflip.receiver.FrameResult;
import org.polarflip.util.FileErrors;

/** Writes results to a stream as they come, one write for each batch. */
public final class ResultStream extends FormattedSink {
  private final OutputStream out;
  private final String name;

  /** Owns the stream; the name is for errors. */
  public ResultStream(OutputStream out, String name, ResultFormat format) {
    super(format);
    this.out = out;
    this.name = name;
  }

  @Override
  void deliver(List<FrameResult> results, byte[] bytes) throws IOException {
    try {
      out.write(bytes);
      out.flush();
    } catch (IOException e) {
      throw FileErrors.cannotWriteResults(name, e);
    }
  }

  @Override
  public void close() throws IOException {
    out.close();
  }
}
