package org.polarflip.monitor;

import java.util.Locale;
import java.util.function.ToLongFunction;
import org.polarflip.proto.v1.LinkState;

/** What is going on, in plain words. The worst comes first. */
enum Diagnosis {
  NO_RECEIVER("No statistics arrive. Is the receiver running, with this --out and the same keys?"),
  OVERLOADED(
      "Overloaded: frames are dropped or cut short. Add --workers, lower -T, or raise --deadline."),
  WRONG_SETTINGS(
      "A strong signal fails its CRC: a setting differs from the sender's. Run polarflip probe."),
  UNREADABLE_INPUT("Messages arrive, but hold no usable frame. The receiver's log says why."),
  SENDER_GONE("The sender is gone. The receiver reconnects when it is back."),
  NO_SENDER("No input: no sender has been reached. Start the flowgraph, and check --in."),
  NO_INPUT("No input: no frame arrives. Check that the flowgraph runs, and the sync word or tag."),
  NOISE_ONLY("Noise only: frames arrive, but hold no signal. Check antenna, frequency and gain."),
  WEAK_SIGNAL("Weak signal: more than half of the frames fail. Improve the link, or raise -T."),
  STOPPED("The receiver has stopped."),
  STARTING("The receiver has just started."),
  DECODING("Decoding.");

  /** One frame in this many, lost for lack of time, counts as overload. */
  private static final int OVERLOAD_ONE_IN = 100;

  private final String text;

  Diagnosis(String text) {
    this.text = text;
  }

  /** For a running receiver, from what its counters have lately gained. */
  static Diagnosis of(LinkState link, ToLongFunction<Total> gained) {
    long ended = Total.STATUSES.stream().mapToLong(gained).sum();
    long ok = gained.applyAsLong(Total.FRAMES_OK);
    long late =
        gained.applyAsLong(Total.FRAMES_DROPPED) + gained.applyAsLong(Total.FRAMES_DEADLINE);
    long failed = gained.applyAsLong(Total.FRAMES_CRC_FAILED);
    if (link == LinkState.LINK_STATE_LOST) {
      return SENDER_GONE;
    }
    if (ended == 0) {
      if (gained.applyAsLong(Total.MALFORMED_MESSAGES) + gained.applyAsLong(Total.FRAMES_SKIPPED)
          > 0) {
        return UNREADABLE_INPUT;
      }
      return link == LinkState.LINK_STATE_WAITING ? NO_SENDER : NO_INPUT;
    }
    // Frames that cannot pass spend the whole budget, so overload may be a mere symptom.
    long decoded = ended - gained.applyAsLong(Total.FRAMES_DROPPED);
    if (ok * OVERLOAD_ONE_IN < decoded
        && 2 * gained.applyAsLong(Total.FRAMES_STRONG_FAILED) > decoded) {
      return WRONG_SETTINGS;
    }
    if (late * OVERLOAD_ONE_IN >= ended) {
      return OVERLOADED;
    }
    if (ok == 0 && 2 * failed < ended) {
      return NOISE_ONLY;
    }
    return failed > ok ? WEAK_SIGNAL : DECODING;
  }

  String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  String text() {
    return text;
  }
}
