package org.polarflip.receiver;

import java.util.List;
import org.polarflip.Internal;
import org.polarflip.frame.SoftFrame;

/** Finds the link that a frame belongs to. One thread at a time calls it. */
@FunctionalInterface
public interface LinkTable {
  /**
   * The frame's link: the same object for frames that can share a batch.
   *
   * @throws org.polarflip.BadInputException if there is none; the frame is counted and skipped
   */
  Link linkFor(SoftFrame frame);

  /** The links that are known before any frame comes, so that the heap can be checked for them. */
  @Internal
  default List<Link> known() {
    return List.of();
  }
}
