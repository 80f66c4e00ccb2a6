package org.polarflip.decode;

import org.polarflip.Internal;

/** Watches a batch while it is decoded. It is called on the decoding thread. */
public interface Supervisor {
  /** Lets every job spend its budget. */
  Supervisor NONE = job -> true;

  /**
   * Asked before each pass of flips or level hypotheses; the first pass always runs. A job that may
   * not continue ends as {@link Status#DEADLINE}.
   */
  boolean mayContinue(Job job);

  /**
   * Asked in its place before the slow passes: a list, slips, and the flips that follow them. Under
   * load, refuse these first.
   */
  default boolean maySearchDeeper(Job job) {
    return mayContinue(job);
  }

  /**
   * The time until the batch is due, which is negative after that, and {@link Long#MAX_VALUE} if
   * there is no deadline. A {@link PassTimer} starts no pass that needs more.
   */
  @Internal
  default long nanosLeft() {
    return Long.MAX_VALUE;
  }

  /** Called once for each job as soon as its result is final, in any order. */
  default void finished(Job job) {}
}
