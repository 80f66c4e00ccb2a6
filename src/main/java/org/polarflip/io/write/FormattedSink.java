package org.polarflip.io.write;

import java.io.IOException;
import java.util.List;
import org.polarflip.io.format.ResultFormat;
import org.polarflip.receiver.FrameResult;
import org.polarflip.receiver.FrameSink;

/** A sink that lets the workers format results ahead of their turn. */
public abstract class FormattedSink implements FrameSink {
  private final ResultFormat format;

  FormattedSink(ResultFormat format) {
    this.format = format;
  }

  /** Takes results in their turn. */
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
