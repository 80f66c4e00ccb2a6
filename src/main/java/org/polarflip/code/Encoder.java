package org.polarflip.code;

/** Turns payloads into frames. Not thread-safe. */
public interface Encoder {
  /**
   * Encodes one payload.
   *
   * @param payload first bit highest; bits past the payload's length are ignored
   * @param symbols receives the frame as +1 and -1, in the order and with the sign that it is sent
   */
  void encode(byte[] payload, float[] symbols);
}
