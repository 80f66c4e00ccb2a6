package org.polarflip.code;

/** Turns payloads into frames. Not thread-safe. */
public interface Encoder {
  /**
   * Encodes one payload.
   *
   * @param payload first bit highest; bits past K are ignored. Under marked padding it has its own
   *     length, which is less than K bits
   * @param symbols receives the frame as +1 and -1, in the order and with the sign that it is sent
   */
  void encode(byte[] payload, float[] symbols);
}
