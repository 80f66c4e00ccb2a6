package org.polarflip.decode.symbols;

import java.util.Arrays;
import org.polarflip.signal.symbols.ChannelEstimate;

/** Copies of the hypotheses that fit a frame best, in falling order. Reused. */
final class Ranking {
  private final ChannelEstimate[] channels;
  private final double[] nats;
  private int size;

  Ranking(int capacity) {
    channels = new ChannelEstimate[capacity];
    Arrays.setAll(channels, rank -> new ChannelEstimate());
    nats = new double[capacity];
  }

  void clear() {
    size = 0;
  }

  boolean isEmpty() {
    return size == 0;
  }

  ChannelEstimate get(int rank) {
    return channels[rank];
  }

  /** How many are less than so far behind the best, which is one of them. */
  int countWithin(double marginNats) {
    int count = 1;
    while (count < size && nats[count] > nats[0] - marginNats) {
      count++;
    }
    return count;
  }

  /** Offers a hypothesis with its log-likelihood. */
  void offer(ChannelEstimate channel, double itsNats) {
    if (size == channels.length && itsNats <= nats[size - 1]) {
      return;
    }
    size = Math.min(channels.length, size + 1);
    int rank = size - 1;
    ChannelEstimate copy = channels[rank].copyFrom(channel);
    for (; rank > 0 && nats[rank - 1] < itsNats; rank--) {
      channels[rank] = channels[rank - 1];
      nats[rank] = nats[rank - 1];
    }
    channels[rank] = copy;
    nats[rank] = itsNats;
  }
}
