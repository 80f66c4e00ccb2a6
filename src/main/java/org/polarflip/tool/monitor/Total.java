package org.polarflip.tool.monitor;

import java.util.List;
import java.util.Locale;
import java.util.function.ToLongFunction;
import org.polarflip.proto.v1.ReceiverStats;

/**
 * The counters of the statistics stream. Each has the name of its protobuf field, and of the
 * receiver's counter.
 */
@SuppressWarnings("ImmutableEnumChecker") // The getters hold no state.
enum Total {
  FRAMES_IN(ReceiverStats::getFramesIn, "Frames that came in."),
  FRAMES_OK(ReceiverStats::getFramesOk, "ok"),
  FRAMES_CRC_FAILED(ReceiverStats::getFramesCrcFailed, "crc_failed"),
  FRAMES_DEADLINE(ReceiverStats::getFramesDeadline, "deadline"),
  FRAMES_DROPPED(ReceiverStats::getFramesDropped, "dropped"),
  FRAMES_NO_SIGNAL(ReceiverStats::getFramesNoSignal, "no_signal"),
  FRAMES_REJECTED(ReceiverStats::getFramesRejected, "rejected"),
  FRAMES_RESCUED(ReceiverStats::getFramesRescued, "Good frames that needed extra attempts."),
  FRAMES_RESCUED_BY_FLIP(ReceiverStats::getFramesRescuedByFlip, "Good frames that needed a flip."),
  FRAMES_RESCUED_BY_LEVEL(
      ReceiverStats::getFramesRescuedByLevel, "Good frames that needed their levels corrected."),
  FRAMES_RESCUED_BY_SLIP(
      ReceiverStats::getFramesRescuedBySlip, "Good frames that needed a carrier slip undone."),
  FRAMES_RESCUED_BY_LIST(ReceiverStats::getFramesRescuedByList, "Good frames that needed a list."),
  FRAMES_RESCUED_BY_CARRIER(
      ReceiverStats::getFramesRescuedByCarrier, "Good frames that needed another carrier."),
  FRAMES_UNLOCKED(ReceiverStats::getFramesUnlocked, "Failed frames whose carrier is not locked."),
  FRAMES_AT_MAX_OFFSET(
      ReceiverStats::getFramesAtMaxOffset, "Frames at the edge of the carrier search, or beyond."),
  FRAMES_STRONG_FAILED(ReceiverStats::getFramesStrongFailed, "Strong frames that failed."),
  FRAMES_COMPLEX(ReceiverStats::getFramesComplex, "Failed frames that look like complex symbols."),
  FRAMES_SLICED(ReceiverStats::getFramesSliced, "Failed frames of hard or clipped bits."),
  FRAMES_ONE_SIDED(ReceiverStats::getFramesOneSided, "Failed frames on one side of zero."),
  FRAMES_IDLE(ReceiverStats::getFramesIdle, "Failed frames of a constant, a pattern or a tone."),
  FRAMES_SKIPPED(ReceiverStats::getFramesSkipped, "Frames of a wrong length or an unknown link."),
  FRAMES_SYNC_MISSED(ReceiverStats::getFramesSyncMissed, "Frames whose sync word was missed."),
  EXTRA_ATTEMPTS(ReceiverStats::getExtraAttempts, "Attempts after the first."),
  MALFORMED_MESSAGES(ReceiverStats::getMalformedMessages, "Input messages that were unreadable."),
  GAPS(ReceiverStats::getGaps, "Jumps in the sender's stream."),
  GAP_VALUES(ReceiverStats::getGapValues, "Soft values lost in gaps."),
  NAN_VALUES(ReceiverStats::getNanValues, "Soft values that were NaN."),
  INFINITE_VALUES(ReceiverStats::getInfiniteValues, "Soft values that were infinite."),
  WORKER_ERRORS(ReceiverStats::getWorkerErrors, "Batches in which a decoder threw.");

  /** Every frame ends in one of these. */
  static final List<Total> STATUSES =
      List.of(
          FRAMES_OK,
          FRAMES_CRC_FAILED,
          FRAMES_DEADLINE,
          FRAMES_DROPPED,
          FRAMES_NO_SIGNAL,
          FRAMES_REJECTED);

  /** What rescued the good frames that needed it. */
  static final List<Total> RESCUES =
      List.of(
          FRAMES_RESCUED_BY_FLIP,
          FRAMES_RESCUED_BY_LIST,
          FRAMES_RESCUED_BY_LEVEL,
          FRAMES_RESCUED_BY_SLIP,
          FRAMES_RESCUED_BY_CARRIER);

  private final ToLongFunction<ReceiverStats> getter;
  private final String meaning;

  Total(ToLongFunction<ReceiverStats> getter, String meaning) {
    this.getter = getter;
    this.meaning = meaning;
  }

  long of(ReceiverStats stats) {
    return Math.max(0, getter.applyAsLong(stats));
  }

  String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** For one of the {@link #RESCUES}, such as "by slip". */
  String rescueLabel() {
    return key().substring("frames_rescued_".length()).replace('_', ' ');
  }

  /** The counter's help text; for a status, its label. */
  String meaning() {
    return meaning;
  }
}
