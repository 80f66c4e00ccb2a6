package org.polarflip.receiver;

import org.polarflip.Spares;

/** Makes arrivals and takes them back, within a bound on all of them together. Not thread-safe. */
final class ArrivalStock {
  private final Spares<Arrival> spares = new Spares<>(Arrival::capacity, Arrival::bytes);
  private final Link main;
  private final long maxBytes;
  private long bytesInUse;

  ArrivalStock(Link main, long maxBytes) {
    this.main = main;
    this.maxBytes = maxBytes;
  }

  /** An empty arrival for a frame of that length. */
  Arrival take(int length) {
    Arrival spare = spares.take(length);
    Arrival arrival = spare != null ? spare : new Arrival(length, main);
    bytesInUse += arrival.bytes();
    spares.trimTo(maxBytes - bytesInUse);
    return arrival;
  }

  void giveBack(Arrival arrival) {
    arrival.empty(main);
    bytesInUse -= arrival.bytes();
    spares.put(arrival);
  }
}
