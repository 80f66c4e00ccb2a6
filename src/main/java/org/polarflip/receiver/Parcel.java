package org.polarflip.receiver;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.RandomAccess;
import org.polarflip.receiver.FrameSink.Delivery;

/**
 * The results of an unbroken run of frames, as a list that a sink cannot change. It has one holder
 * at a time. Once it has been emptied, later frames' results are written into the same objects.
 */
final class Parcel extends AbstractList<FrameResult> implements RandomAccess {
  private static final Delivery NOTHING = () -> {};

  private final List<FrameResult> results = new ArrayList<>();
  private int size;
  private long bytes;
  private long metadataBytes;
  private int longestPayload;

  /** What the sink has prepared of it. */
  Delivery delivery = NOTHING;

  @Override
  public FrameResult get(int index) {
    return results.get(Objects.checkIndex(index, size));
  }

  @Override
  public int size() {
    return size;
  }

  /** The object for the next result. It joins the list with {@link #commit}. */
  FrameResult blank() {
    if (size == results.size()) {
      results.add(new FrameResult());
    }
    return results.get(size);
  }

  void commit() {
    FrameResult result = results.get(size++);
    bytes += result.bytes();
    metadataBytes += result.metadataBytes();
    longestPayload = Math.max(longestPayload, result.payload().length);
  }

  long firstSequence() {
    return get(0).sequence();
  }

  /** The results' share of the heap. */
  long bytes() {
    return bytes;
  }

  long metadataBytes() {
    return metadataBytes;
  }

  /** Readies it for other frames. Nobody may still look at its results. */
  void empty() {
    for (int i = 0; i < size; i++) {
      results.get(i).forget();
    }
    size = 0;
    bytes = 0;
    metadataBytes = 0;
    delivery = NOTHING;
  }

  /** About the heap that it keeps while it is empty. */
  long idleBytes() {
    return results.size() * (Footprint.IDLE_RESULT_BYTES + longestPayload);
  }
}
