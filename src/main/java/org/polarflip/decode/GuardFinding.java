package org.polarflip.decode;

import org.polarflip.Internal;

/** What the guard saw in a frame that its status does not tell, and the user should hear once. */
@Internal
public enum GuardFinding {
  NONE(false, ""),
  CENTRED(
      false,
      "the soft values have two levels on one side of zero, as bits, unsigned numbers and"
          + " probabilities do; such frames are decoded about the midpoint of their levels"),
  ZEROS_OR_OFFSET(
      false,
      "a frame came out ok whose code bits are all equal, as for a payload of zeros; nothing can"
          + " tell it from a constant offset, so if none was sent, remove the offset or use a CRC"
          + " such as ccitt"),
  PAYLOAD_OR_PATTERN(
      false,
      "a frame came out ok whose code bits repeat with a short period, as for a payload of nearly"
          + " all zeros; nothing can tell it from an idle pattern of the same bits"),
  ONE_SIDED(
      true,
      "a frame failed whose soft values lie on one side of zero, and it does not decode about their"
          + " midpoint either; for bits or probabilities of a 1 give --positive one, or else send"
          + " signed soft values"),
  IDLE(
      true,
      "a frame passed the CRC but was rejected, since a constant, a short pattern or a tone explains"
          + " it as well; look for an idle sender, a DC offset or a carrier"),
  OTHER_SIZE(
      true,
      "a frame passed the CRC but was rejected, since a DCI of another size fits it far better; check"
          + " -K, or let probe find it"),
  UNMARKED(
      true,
      "a frame passed the CRC but was rejected, since its payload does not end in the mark of"
          + " --padding marked; if the sender sets none, give --padding zeros"),
  ZERO_WORD(
      true,
      "a frame was rejected as the all-zero code word, which 5G presets take for a DC offset; remove"
          + " the offset, or give --guard off if such frames are really sent");

  private final boolean refuses;
  private final String message;

  GuardFinding(boolean refuses, String message) {
    this.refuses = refuses;
    this.message = message;
  }

  /** Whether a frame with this finding gives no payload. */
  public boolean refuses() {
    return refuses;
  }

  /** One line for the user. */
  public String message() {
    return message;
  }
}
