package org.polarflip.receiver;

import java.util.ArrayList;
import java.util.List;

/** An unbroken run of frames in one worker's hands: first those that were shed, then the rest. */
final class Batch {
  /** It starts with the results of those that were shed. */
  Parcel results = new Parcel();

  final List<Arrival> arrivals = new ArrayList<>();

  /** The distinct links of the arrivals. */
  final List<Link> links = new ArrayList<>();

  void add(Arrival arrival) {
    arrivals.add(arrival);
    if (!links.contains(arrival.link())) {
      links.add(arrival.link());
    }
  }

  void clear() {

    arrivals.clear();
    links.clear();
  }
}
