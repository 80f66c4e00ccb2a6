package org.polarflip.io.write;

import org.polarflip.decode.Status;
import org.polarflip.receiver.FrameResult;

/**
 * Tells how many frames are missing between those that decoded. The sender's ids say it best, then
 * a steady spacing in the stream; both also show frames that were never found. Failing those, the
 * frames that failed are counted, but none that overlaps another: that was a false start.
 */
final class MissingFrames {
  /** A longer jump is taken for a new start of the sender's. */
  private static final int MAX_JUMP = 10_000;

  /** Values by which a slip of the symbol clock may move a frame. */
  private static final int SLACK = 4;

  private final int length;
  private final boolean marked;
  private long failed;
  private long lastStart = -1;
  private long okStart = -1;
  private long okId = -1;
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
    long missing = id > okId && okId >= 0 && id - okId <= MAX_JUMP ? id - okId - 1 : upTo(start);
    failed = 0;
    lastStart = start;
    okStart = start;
    okId = id;
    return missing;
  }

  /** The frames that failed after the last one that decoded. */
  long atEnd() {
    return failed;
  }

  private boolean isWithinFrame(long distance) {
    return Math.abs(distance) < length - SLACK;
  }

  private long upTo(long start) {
    if (start <= okStart) {
      return failed;
    }
    if (okStart >= 0) {
      long distance = start - okStart;
      long places = Math.round((double) distance / period);
      boolean fits = places > 0 && Math.abs(distance - places * period) <= SLACK;
      if (fits && places <= MAX_JUMP && (steady || places == 1)) {
        steady = true;
        return places - 1;
      }
      if (marked && failed == 0) {
        period = distance;
        steady = false;
      }
    }
    // Those that reach into this frame, or lie beyond it, were cut at a wrong place.
    long reach = lastStart < 0 ? 0 : Math.max(0, lastStart + length - SLACK - start);
    return Math.max(0, failed - (reach + length - 1) / length);
  }
}
