package org.polarflip.io.zmq.jeromq;

import java.util.ArrayList;
import java.util.List;
import zmq.Msg;

/**
 * The last message that a socket received. It counts against the {@link ReceiveLimit} until its
 * owner asks for the next.
 */
final class ReceivedMessage {
  private final List<Msg> parts = new ArrayList<>();
  private final List<byte[]> lent = new ArrayList<>();
  private long charge;

  /** Adds a part. Beyond {@link ReopeningSocket#MAX_PARTS}, parts are only charged. */
  void add(Msg part, long partCharge) {
    charge += partCharge;
    if (parts.size() < ReopeningSocket.MAX_PARTS) {
      parts.add(part);
    }
  }

  /** The parts, as arrays that the caller may keep. */
  List<byte[]> give() {
    List<byte[]> arrays = parts.stream().map(Msg::data).toList();
    parts.clear();
    return arrays;
  }

  /** The parts, until {@link #giveBack}. The last fills only {@link #lastSize} of its array. */
  List<byte[]> lend() {
    int last = parts.size() - 1;
    for (int i = 0; i < last; i++) {
      lent.add(parts.get(i).data());
    }
    lent.add(ReceiveLimit.arrayOf(parts.get(last)));
    return lent;
  }

  int lastSize() {
    return parts.get(parts.size() - 1).size();
  }

  /** The owner is done with the bytes, so the array that was lent can be used again. */
  void giveBack(ReceiveLimit limit) {
    if (!lent.isEmpty()) {
      limit.reuse(lent.get(lent.size() - 1));
    }
    parts.clear();
    lent.clear();
  }

  /** The owner is ready for the next message, so this one is refunded. */
  void release(ReceiveLimit limit) {
    giveBack(limit);
    limit.refund(charge);
    charge = 0;
  }

  /** The socket has been replaced, and the limit that was charged is gone with it. */
  void forget() {
    parts.clear();
    lent.clear();
    charge = 0;
  }
}
