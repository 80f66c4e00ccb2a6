package org.polarflip.file;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.List;
import org.polarflip.Internal;
import org.polarflip.OutputBytes;
import org.polarflip.receiver.FrameResult;
import org.polarflip.receiver.FrameSink;

/**
 * A sink that formats results ahead of their turn, into buffers that are used again. A buffer
 * returns only after its delivery, so one that is never delivered is simply garbage.
 */
@Internal
public abstract class FormattedSink implements FrameSink {
  private static final long MAX_SPARE_BYTES = 2 << 20;

  private final ResultStream.Format format;

  /** Also the lock of itself and its size. */
  private final ArrayDeque<Draft> spares = new ArrayDeque<>();

  private long spareBytes;

  protected FormattedSink(ResultStream.Format format) {
    this.format = format;
  }

  /** Takes results in their turn. Both arguments are valid only during the call. */
  protected abstract void deliver(List<FrameResult> results, OutputBytes formatted)
      throws IOException;

  @Override
  public final void accept(List<FrameResult> results) throws IOException {
    prepare(results).deliver();
  }

  @Override
  public final Delivery prepare(List<FrameResult> results) throws IOException {
    Draft draft = take();
    draft.results = results;
    format.write(results, draft.bytes);
    return draft;
  }

  @Override
  public final boolean keepsResults() {
    return false;
  }

  private Draft take() {
    synchronized (spares) {
      Draft spare = spares.pollLast();
      if (spare == null) {
        return new Draft();
      }
      spareBytes -= spare.bytes.capacity();
      return spare;
    }
  }

  private void giveBack(Draft draft) {
    synchronized (spares) {
      if (spareBytes + draft.bytes.capacity() <= MAX_SPARE_BYTES) {
        spareBytes += draft.bytes.capacity();
        spares.addLast(draft);
      }
    }
  }

  private final class Draft implements Delivery {
    private final OutputBytes bytes = new OutputBytes();
    private List<FrameResult> results = List.of();

    @Override
    public void deliver() throws IOException {
      FormattedSink.this.deliver(results, bytes);
      results = List.of();
      bytes.clear();
      giveBack(this);
    }
  }
}
