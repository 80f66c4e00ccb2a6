package org.polarflip.chain;

import org.polarflip.code.Bits;
import org.polarflip.code.Encoder;
import org.polarflip.decode.GuardFinding;
import org.polarflip.decode.Job;
import org.polarflip.decode.Scheme;

/** A scheme whose payload has a sequence added before the CRC is worked out. Immutable. */
public final class WhitenedScheme extends PayloadScheme {
  /** From this size on, no sender has a payload that equals its whitening by chance. */
  private static final int UNMISTAKABLE_BITS = 32;

  private final byte[] whitening;

  /** With a bit for each bit of the payload. */
  public WhitenedScheme(Scheme inner, int[] bits) {
    super(inner, "whitened");
    whitening = new byte[Bits.bytesFor(bits.length)];
    for (int i = 0; i < bits.length; i++) {
      whitening[i >> 3] |= (byte) (bits[i] << (7 - (i & 7)));
    }
  }

  @Override
  public Encoder newEncoder() {
    Encoder encoder = inner.newEncoder();
    byte[] whitened = new byte[whitening.length];
    return (payload, symbols) -> {
      Bits.checkPayload(payload, payloadBits());
      whiten(payload, whitened);
      encoder.encode(whitened, symbols);
    };
  }

  private void whiten(byte[] from, byte[] to) {
    for (int i = 0; i < whitening.length; i++) {
      to[i] = (byte) (from[i] ^ whitening[i]);
    }
  }

  @Override
  void undo(Job job) {
    byte[] payload = job.result().payloadBuffer(payloadBits());
    whiten(payload, payload);
    // Under whitening a payload of zeros is no constant frame, so a constant is an offset.
    if (job.result().finding() == GuardFinding.ZEROS_OR_OFFSET
        && payloadBits() >= UNMISTAKABLE_BITS) {
      job.result().setFinding(GuardFinding.IDLE);
      job.result().reject();
    }
  }
}
