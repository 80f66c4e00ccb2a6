package org.polarflip.frame;

import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.polarflip.Internal;

/** The keys of a sender's metadata that mean something to the receiver. */
@Internal
public final class Metadata {
  /** Names the frame's link. */
  public static final String LINK = "link";

  /** The sender's number for the frame. */
  public static final String ID = "id";

  /** GNU Radio's time stamp: whole seconds, and their fraction. */
  public static final String RX_TIME = "rx_time";

  /** What GNU Radio's Tags To PDU numbers its PDUs with. */
  private static final String PDU_NUMBER = "pdu_num";

  private static final long NANOS_PER_SECOND = 1_000_000_000L;
  private static final long MAX_SECONDS = Long.MAX_VALUE / NANOS_PER_SECOND - 2;

  private Metadata() {}

  /** Gives a frame its metadata, and the link, id and time that are named there. */
  public static SoftFrame attach(SoftFrame frame, Map<String, Object> metadata) {
    if (metadata.isEmpty()) {
      return frame;
    }
    Object link = metadata.get(LINK);
    if (link instanceof String || link instanceof Long || link instanceof Unsigned) {
      frame.link(link.toString());
    }
    integer(metadata.get(PDU_NUMBER)).ifPresent(frame::id);
    integer(metadata.get(ID)).ifPresent(frame::id);
    if (metadata.get(RX_TIME) instanceof List<?> time
        && time.size() == 2
        && time.get(1) instanceof Double fraction
        && Math.abs(fraction) <= 1) {
      long seconds = integer(time.get(0)).orElse(-1);
      if (seconds >= 0 && seconds <= MAX_SECONDS) {
        frame.timeNanos(seconds * NANOS_PER_SECOND + Math.round(fraction * NANOS_PER_SECOND));
      }
    }
    return frame.metadata(metadata);
  }

  /** A time in the form of {@link #RX_TIME}. */
  public static List<Object> rxTime(long nanos) {
    return List.of(
        new Unsigned(Math.floorDiv(nanos, NANOS_PER_SECOND)),
        Math.floorMod(nanos, NANOS_PER_SECOND) / (double) NANOS_PER_SECOND);
  }

  /** The value if it is an integer, signed or not. */
  public static OptionalLong integer(@Nullable Object value) {
    if (value instanceof Unsigned unsigned) {
      return OptionalLong.of(unsigned.bits());
    }
    return value instanceof Long signed ? OptionalLong.of(signed) : OptionalLong.empty();
  }
}
