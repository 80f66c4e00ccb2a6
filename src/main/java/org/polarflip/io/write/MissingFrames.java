package org.polarflip.io.write;

import org.polarflip.decode.Status;
import org.polarflip.receiver.FrameResult;

/**
 * Works out how many frames are missing between those that decoded. The best evidence is the
 * sender's ids, and the next best a steady spacing of frames in the stream; both also show frames
 * that were never found. Without either, it counts the frames that failed, but none that overlaps
 * another, since that was a false sync.
 */
final class MissingFrames {
  /** A jump of more frames is taken for a restart of the sender. A round figure. */
  private static final int MAX_JUMP = 10_000;

  /** How many values a slip of the symbol clock may move a frame by. A guess. */
  private static final int SLIP_VALUES = 4;

  private final int length;
  private final boolean marked;
  private long failed;
  private long lastStart = -1;
  private long lastOkStart = -1;
  private long lastOkId = -1;
  private long period;
  private boolean steady;

  /** Frames are marked if a sync word or a tag finds them. */
  MissingFrames(int length, boolean marked) {
    this.length = length;
    this.marked = marked;
    period = length;
    steady = !marked;
  }

  /** Takes each result in order; returns how many are missing before it if it is OK, and else 0. */
  long before(FrameResult result) {
    return before(result.status(), result.streamOffset(), result.id().orElse(-1));
  }

  /** The start and the id are negative where they are not known. */
  long before(Status status, long start, long id) {
    if (status != Status.OK) {
      boolean overlaps = start >= 0 && lastStart >= 0 && isWithinFrame(start - lastStart);
      if (!overlaps && !(marked && status == Status.NO_SIGNAL)) {
        failed++;
        lastStart = start;
      }
      return 0;
    }
    long missing =
        id > lastOkId && lastOkId >= 0 && id - lastOkId <= MAX_JUMP
            ? id - lastOkId - 1
            : missingBefore(start);
    failed = 0;
    lastStart = start;
    lastOkStart = start;
    lastOkId = id;
    return missing;
  }

  /** The frames that failed after the last one that decoded. */
  long atEnd() {
    return failed;
  }

  private boolean isWithinFrame(long distance) {
    return Math.abs(distance) < length - SLIP_VALUES;
  }

  private long missingBefore(long start) {
    if (start <= lastOkStart) {
      return failed;
    }
    if (lastOkStart >= 0) {
      long distance = start - lastOkStart;
      long places = Math.round((double) distance / period);
      boolean fits = places > 0 && Math.abs(distance - places * period) <= SLIP_VALUES;
      if (fits && places <= MAX_JUMP && (steady || places == 1)) {
        steady = true;
        return places - 1;
      }
      if (marked && failed == 0) {
        period = distance;
        steady = false;
      }
    }
    // Failed frames that reach into this one, or lie beyond it, were cut at a wrong place.
    long reach = lastStart < 0 ? 0 : Math.max(0, lastStart + length - SLIP_VALUES - start);
    return Math.max(0, failed - (reach + length - 1) / length);
  }
}
