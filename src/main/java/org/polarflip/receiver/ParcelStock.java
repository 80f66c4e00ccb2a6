package org.polarflip.receiver;

import java.util.ArrayDeque;

/** Parcels that a sink is done with, bounded in bytes. Thread-safe. */
final class ParcelStock {
  private final ArrayDeque<Parcel> spares = new ArrayDeque<>();
  private final long maxBytes;
  private long bytes;

  /** With a bound of 0, no parcel is ever touched again. */
  ParcelStock(long maxBytes) {
    this.maxBytes = maxBytes;
  }

  /** An empty parcel. */
  synchronized Parcel take() {
    Parcel spare = spares.pollLast();
    if (spare == null) {
      return new Parcel();
    }
    bytes -= spare.idleBytes();
    return spare;
  }

  void giveBack(Parcel parcel) {
    if (maxBytes == 0) {
      return;
    }
    parcel.empty();
    synchronized (this) {
      if (bytes + parcel.idleBytes() <= maxBytes) {
        bytes += parcel.idleBytes();
        spares.addLast(parcel);
      }
    }
  }
}
