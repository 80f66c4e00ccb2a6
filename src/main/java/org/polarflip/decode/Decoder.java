package org.polarflip.decode;

import org.polarflip.Internal;

/**
 * Decodes frames of one scheme. It owns scratch space: use one for each thread. Unless the
 * supervisor stops it, a job's result does not depend on the jobs beside or before it.
 *
 * <p>Get one from a {@link Scheme} or an {@link Engine}. A class of your own can wrap such a
 * decoder but cannot replace it, since the methods that write a {@link Job}'s result are internal.
 */
public interface Decoder {
  /** The batch size past which a decoder gets no faster. Any count is allowed. */
  int preferredBatch();

  /** Decodes the first {@code count} jobs, and returns when all have their result. */
  void decode(Job[] jobs, int count, Supervisor supervisor);

  /**
   * Takes now the memory that the first list would take: for lists of so many paths, and for those
   * that the decoder runs unasked.
   */
  @Internal
  default void reserveLists(int paths) {}

  /** Decodes one frame with its whole budget. */
  default Job decode(float[] frame) {
    Job job = new Job().input(frame, 0);
    decode(new Job[] {job}, 1, Supervisor.NONE);
    return job;
  }
}
