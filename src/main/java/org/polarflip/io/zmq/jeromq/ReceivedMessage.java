package org.polarflip.io.zmq.jeromq;

import java.util.ArrayList;
import java.util.List;
import zmq.Msg;

/** The last message that a socket received. It stays charged while its owner works on it. */
final class ReceivedMessage {
  private final List<Msg> parts = new ArrayList<>();
  private final List<byte[]> lent = new ArrayList<>();
  private long charge;

  /** Counts a part; only so many are kept. */
  void add(Msg part, long partCharge) {
    charge += partCharge;
    if (parts.size() < ReopeningSocket.MAX_PARTS) {
      parts.add(part);
    }
  }

  /** The parts, for good. */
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

  /** The owner is done with the bytes, which may be many. */
  void giveBack(ReceiveLimit backlog) {
    if (!lent.isEmpty()) {
      backlog.reuse(lent.get(lent.size() - 1));
    }
    parts.clear();
    lent.clear();
  }

  /** The owner is ready for more. */
  void release(ReceiveLimit backlog) {
    giveBack(backlog);
    backlog.refund(charge);
    charge = 0;
  }

  /** Its backlog has gone. */
  void forget() {
    parts.clear();
    lent.clear();
    charge = 0;
  }
}
