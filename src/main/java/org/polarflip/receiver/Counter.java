package org.polarflip.receiver;

/** What a receiver counts beside the statuses. Each is a total since the start. */
public enum Counter {
  /** Frames that came in: the six statuses and the pending ones together. */
  FRAMES_IN,
  /** OK frames that needed extra attempts. The FRAMES_RESCUED_BY counters tell them apart. */
  FRAMES_RESCUED,
  /** OK frames that needed a flip. */
  FRAMES_RESCUED_BY_FLIP,
  /** OK frames that were decoded again with their levels corrected, as after a pulse or a fade. */
  FRAMES_RESCUED_BY_LEVEL,
  /** OK frames that were decoded again with a carrier slip undone. */
  FRAMES_RESCUED_BY_SLIP,
  /** OK frames that needed a list. */
  FRAMES_RESCUED_BY_LIST,
  /** Frames that failed although their magnitudes show a signal strong enough for the code. */
  FRAMES_STRONG_FAILED,
  /** Frames of the wrong length or for an unknown link. They are not part of FRAMES_IN. */
  FRAMES_SKIPPED,
  /** Messages that could not be read. */
  MALFORMED_MESSAGES,
  /** Jumps in the sender's stream. */
  GAPS,
  /** Soft values lost in those jumps, where the sender's offsets show how many. */
  GAP_VALUES,
  /** Soft values that were NaN, taken as erasures. */
  NAN_VALUES,
  /** Soft values that were infinite, and clamped. */
  INFINITE_VALUES,
  /** Extra attempts of all frames together. */
  EXTRA_ATTEMPTS,
  /** Batches in which a decoder threw an exception. */
  WORKER_ERRORS,
  /** Failed frames in which every other value is weak, as in complex BPSK symbols. */
  FRAMES_COMPLEX,
  /** Failed frames of hard or clipped bits. */
  FRAMES_SLICED,
  /** Failed frames whose soft values lie on one side of zero. */
  FRAMES_ONE_SIDED,
  /** Failed frames that hold a constant, a short pattern or a tone. */
  FRAMES_IDLE,
  /** Frames at a steady spacing whose sync word was missed. They are not part of FRAMES_IN. */
  FRAMES_SYNC_MISSED,
  /** OK frames that were decoded again under another carrier than the first estimate. */
  FRAMES_RESCUED_BY_CARRIER,
  /** Failed frames of symbols whose carrier turns or stands at an angle, and was not searched. */
  FRAMES_UNLOCKED,
  /** Frames, OK or not, whose carrier offset is at the edge of the search or beyond it. */
  FRAMES_AT_MAX_OFFSET
}
