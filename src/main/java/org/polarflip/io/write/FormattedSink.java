package org.polarflip.io.write;

import java.io.IOException;
import java.util.List;
import org.polarflip.io.format.ResultFormat;
import org.polarflip.receiver.FrameResult;
import org.polarflip.receiver.FrameSink;

/**
 * A sink whose results are formatted by the workers, in parallel, and then written in frame order.
 */
public abstract class FormattedSink implements FrameSink {
  private final ResultFormat format;

  FormattedSink(ResultFormat format) {
    this.format = format;
  }

  /** Writes a batch. Batches come one at a time, in frame order. */
  abstract void deliver(List<FrameResult> results, byte[] formatted) throws IOException;

  @Override
  public final void accept(List<FrameResult> results) throws IOException {
    prepare(results).deliver();
  }

  @Override
  public final Delivery prepare(List<FrameResult> results) throws IOException {
    byte[] formatted = format.bytes(results);
    return () -> deliver(results, formatted);
  }
}
