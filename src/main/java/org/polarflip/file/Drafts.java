package org.polarflip.file;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.List;
import org.polarflip.Internal;
import org.polarflip.OutputBytes;
import org.polarflip.receiver.FrameResult;
import org.polarflip.receiver.FrameSink.Delivery;

/**
 * Formats results ahead of their turn, into buffers that are used again. A buffer returns only
 * after its delivery, so one that is never delivered is simply garbage. Thread-safe.
 */
@Internal
public final class Drafts {
  private static final long MAX_SPARE_BYTES = 2 << 20;

  /** Takes results in their turn. Both arguments are valid only during the call. */
  @FunctionalInterface
  public interface Recipient {
    void take(List<FrameResult> results, OutputBytes formatted) throws IOException;
  }

  private final ResultStream.Format format;
  private final Recipient recipient;
  private final ArrayDeque<Draft> spares = new ArrayDeque<>();
  private long spareBytes;

  public Drafts(ResultStream.Format format, Recipient recipient) {
    this.format = format;
    this.recipient = recipient;
  }

  /** See {@link org.polarflip.receiver.FrameSink#prepare}. */
  public Delivery prepare(List<FrameResult> results) throws IOException {
    Draft draft = take();
    draft.results = results;
    format.write(results, draft.bytes);
    return draft;
  }

  private synchronized Draft take() {
    Draft spare = spares.pollLast();
    if (spare == null) {
      return new Draft();
    }
    spareBytes -= spare.bytes.capacity();
    return spare;
  }

  private synchronized void giveBack(Draft draft) {
    if (spareBytes + draft.bytes.capacity() <= MAX_SPARE_BYTES) {
      spareBytes += draft.bytes.capacity();
      spares.addLast(draft);
    }
  }

  private final class Draft implements Delivery {
    private final OutputBytes bytes = new OutputBytes();
    private List<FrameResult> results = List.of();

    @Override
    public void deliver() throws IOException {
      recipient.take(results, bytes);
      results = List.of();
      bytes.clear();
      giveBack(this);
    }
  }
}
