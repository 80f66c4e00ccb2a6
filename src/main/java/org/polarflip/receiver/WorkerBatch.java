package org.polarflip.receiver;

import java.util.ArrayList;
import java.util.List;

/** An unbroken run of frames in one worker's hands: first those that were shed, then the rest. */
final class WorkerBatch {
  /** It starts with the results of those that were shed. */
  ResultBatch results = new ResultBatch();

  final List<QueuedFrame> arrivals = new ArrayList<>();

  /** The distinct links of the arrivals. */
  final List<Link> links = new ArrayList<>();

  void add(QueuedFrame arrival) {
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
