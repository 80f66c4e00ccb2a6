package org.polarflip.code;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.polarflip.BadInputException;
import org.polarflip.Internal;

/**
 * The payloads that a link carries.
 *
 * @param bits K
 * @param marked whether a mark follows each payload, which then keeps its own length
 */
@Internal
public record PayloadSize(int bits, boolean marked) {
  /** The bytes of the longest payload. The mark needs only the first bit of its byte. */
  public int maxBytes() {
    return Bits.bytesFor(bits) - (marked ? 1 : 0);
  }

  /** A payload of the greatest length. */
  public byte[] random(RandomGenerator random) {
    return Bits.randomPayload(new byte[maxBytes()], marked ? Byte.SIZE * maxBytes() : bits, random);
  }

  /**
   * A message as the receiver will give it: as it is if its end is marked, or else with zeros after
   * it. One that is too long is refused, never cut.
   *
   * @param what the message's name in a refusal
   */
  public byte[] payloadOf(byte[] message, String what) {
    if (message.length > maxBytes()) {
      throw new BadInputException(
          "%s has %d bytes, but K = %d holds %s; shorten it, or raise K"
              .formatted(
                  what,
                  message.length,
                  bits,
                  marked ? maxBytes() + " and the mark of --padding marked" : bits / Byte.SIZE));
    }
    if (marked) {
      return message;
    }
    byte[] payload = Arrays.copyOf(message, maxBytes());
    if ((payload[payload.length - 1] & ((1 << (-bits & 7)) - 1)) != 0) {
      throw new BadInputException(
          "%s has bits set past K = %d; the first bit is the highest, so pad with zeros at the end"
              .formatted(what, bits));
    }
    return payload;
  }
}
