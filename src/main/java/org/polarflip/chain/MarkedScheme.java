package org.polarflip.chain;

import java.util.Arrays;
import org.polarflip.BadInputException;
import org.polarflip.code.Bits;
import org.polarflip.code.Encoder;
import org.polarflip.code.PayloadSize;
import org.polarflip.decode.GuardFinding;
import org.polarflip.decode.Job;
import org.polarflip.decode.Scheme;

/**
 * A scheme whose payloads keep their own length. Each is followed by the byte 0x80 and then by
 * zeros, as in ISO/IEC 7816-4, and the decoder takes that off. Immutable.
 */
public final class MarkedScheme extends PayloadScheme {
  private static final byte MARK = (byte) 0x80;

  private final PayloadSize size;

  public MarkedScheme(Scheme inner) {
    super(inner, "marked padding");
    size = new PayloadSize(inner.payloadBits(), true);
    if (size.maxBytes() == 0) {
      throw new BadInputException(
          "K = %d holds no byte beside the mark of --padding marked; raise K, or give --padding zeros"
              .formatted(size.bits()));
    }
  }

  @Override
  public PayloadSize payloadSize() {
    return size;
  }

  @Override
  public Encoder newEncoder() {
    Encoder encoder = inner.newEncoder();
    byte[] padded = new byte[Bits.bytesFor(size.bits())];
    return (payload, symbols) -> {
      System.arraycopy(size.payloadOf(payload, "a payload"), 0, padded, 0, payload.length);
      Arrays.fill(padded, payload.length, padded.length, (byte) 0);
      padded[payload.length] = MARK;
      encoder.encode(padded, symbols);
    };
  }

  @Override
  void undo(Job job) {
    byte[] padded = job.result().payloadBuffer(size.bits());
    int end = size.maxBytes();
    while (end > 0 && padded[end] == 0) {
      end--;
    }
    if (padded[end] == MARK) {
      job.result().shortenPayload(end);
    } else {
      job.result().setFinding(GuardFinding.UNMARKED);
      job.result().reject();
    }
  }
}
