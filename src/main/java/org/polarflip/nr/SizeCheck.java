package org.polarflip.nr;

import org.polarflip.code.Bits;
import org.polarflip.code.PolarCode;
import org.polarflip.code.PolarEncoder;
import org.polarflip.decode.Job;
import org.polarflip.decode.reference.SuccessiveCancellation;

/**
 * Tells a DCI from a near miss at one of another size. One for each decoder.
 *
 * <p>The codes of all sizes lie one within the other, so a wrong word close to a real frame fits
 * far better than noise does, and with few check bits it may pass. But the word that was sent fits
 * better still, and plain SC finds it: in this code if it is shorter, in a wider one if longer.
 */
final class SizeCheck {
  private static final int WIDER_BY_BITS = 16;

  /** How much likelier another word may be, beyond what the freer choice explains, in bits. */
  private static final double MARGIN_BITS = 7;

  private static final float KNOWN_BIT = 1e30f;
  private static final int[] NO_FLIPS = {};

  private final PolarCode code;
  private final PolarEncoder encoder;
  private final SuccessiveCancellation sameSize;
  private final SuccessiveCancellation wider;
  private final float[] llrs;
  private final long[] word;

  SizeCheck(CodeBlock block) {
    code = block.code();
    encoder = new PolarEncoder(code);
    sameSize = new SuccessiveCancellation(code, false);
    wider = new SuccessiveCancellation(block.widened(WIDER_BY_BITS), false);
    llrs = new float[code.length()];
    word = new long[Bits.longsFor(code.length())];
  }

  /** Whether a word of some other size explains a block that has passed far better. */
  boolean refutes(Job block) {
    if (block.correctedBits() == 0 || block.nanValues() + block.infiniteValues() > 0) {
      return false;
    }
    for (int i = 0; i < llrs.length; i++) {
      float value = code.positiveIsOne() ? -block.value(i) : block.value(i);
      llrs[i] = code.copies(i) == PolarCode.SHORTENED ? KNOWN_BIT : value;
    }
    double limit =
        misfitBits(
                encoder.codeword(
                    block.result().payloadBuffer(code.payloadBits()), block.result().crcMask()))
            - (code.crc().width() - block.request().crcMasks().bits())
            - MARGIN_BITS;
    return (block.extraAttempts() > 0 && misfitBits(sameSize) < limit)
        || misfitBits(wider) + WIDER_BY_BITS < limit;
  }

  private double misfitBits(SuccessiveCancellation sc) {
    sc.run(llrs, NO_FLIPS);
    sc.codeword(word);
    return misfitBits(word);
  }

  /** -log2 of a word's likelihood, at the amplitude and Gaussian noise that suit it best. */
  private double misfitBits(long[] codeword) {
    double signedSum = 0;
    double energy = 0;
    int copies = 0;
    int sent = 0;
    for (int i = 0; i < llrs.length; i++) {
      if (code.copies(i) > 0) {
        signedSum += (1 - 2 * Bits.get(codeword, i)) * (double) llrs[i];
        energy += (double) llrs[i] * llrs[i] / code.copies(i);
        copies += code.copies(i);
        sent++;
      }
    }
    double noise = Math.max(energy - signedSum * signedSum / copies, 1e-9 * energy);
    return sent * StrictMath.log(noise) / (2 * StrictMath.log(2));
  }
}
