package org.polarflip.receiver;

import java.util.ArrayList;
import java.util.List;

/**
 * The consecutive frames that one worker has taken: first those that were shed, then those to
 * decode.
 */
final class WorkerBatch {
  /** The results so far. At first these are the results of the frames that were shed. */
  ResultBatch results = new ResultBatch();

  final List<QueuedFrame> frames = new ArrayList<>();

  /** The distinct links of the frames. */
  final List<Link> links = new ArrayList<>();

  void add(QueuedFrame queued) {
    frames.add(queued);
    if (!links.contains(queued.link())) {
      links.add(queued.link());
    }
  }

  void clear() {

    frames.clear();
    links.clear();
  }
}
