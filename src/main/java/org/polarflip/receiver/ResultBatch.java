package org.polarflip.receiver;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.RandomAccess;
import org.polarflip.receiver.FrameSink.Delivery;

/**
 * The results of consecutive frames, as a list that a sink cannot change. It has one holder at a
 * time.
 */
final class ResultBatch extends AbstractList<FrameResult> implements RandomAccess {
  private final List<FrameResult> results = new ArrayList<>();
  private long bytes;
  private long metadataBytes;

  /**
   * What the sink's {@link FrameSink#prepare} has returned for these results. The {@link
   * ReorderBuffer} sets it, and runs it when the batch's turn has come.
   */
  Delivery delivery = () -> {};

  @Override
  public FrameResult get(int index) {
    return results.get(index);
  }

  @Override
  public int size() {
    return results.size();
  }

  void append(FrameResult result) {
    results.add(result);
    bytes += result.bytes();
    metadataBytes += result.metadataBytes();
  }

  long firstSequence() {
    return get(0).sequence();
  }

  /** An estimate of the results' heap, their metadata included. */
  long bytes() {
    return bytes;
  }

  long metadataBytes() {
    return metadataBytes;
  }
}
