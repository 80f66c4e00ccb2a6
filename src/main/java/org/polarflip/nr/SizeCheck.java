package org.polarflip.nr;

import org.polarflip.code.Bits;
import org.polarflip.code.PolarCode;
import org.polarflip.code.PolarEncoder;
import org.polarflip.decode.Job;
import org.polarflip.decode.reference.SuccessiveCancellation;

/**
 * Detects a DCI that passed the CRC by chance, while one of another size was sent. Each decoder has
 * one of its own.
 *
 * <p>The code of each size contains those of all smaller sizes. So a wrong code word that lies
 * close to a real frame fits far better than noise does, and with few check bits it may pass. But
 * the code word that was sent fits better still, and plain SC finds it: in this code if the DCI is
 * shorter, and in a wider code if it is longer.
 *
 * <p>That costs one or two SC passes in float for each frame that is checked. It cannot detect a
 * shorter DCI whose own code word passes the check bits, as one in 256 does when the RNTI is
 * unknown.
 */
final class SizeCheck {
  /** DCIs are looked for that are longer by up to this many bits; a round figure. */
  private static final int WIDER_BY_BITS = 16;

  /**
   * Another code word must be likelier by this many bits, about 100 to 1, beyond what it gains from
   * having no CRC to pass and more bits to choose.
   */
  private static final double MARGIN_BITS = 7;

  /** The noise is taken to have at least this share of the energy, so that it has a logarithm. */
  private static final double LEAST_NOISE_SHARE = 1e-9;

  /** The LLR of a shortened bit, which is known. */
  static final float KNOWN_BIT = 1e30f;

  private static final int[] NO_FLIPS = {};

  private final PolarCode code;
  private final PolarEncoder encoder;
  private final SuccessiveCancellation sameSize;
  private final SuccessiveCancellation wider;
  private final float[] llrs;
  private final long[] scCodeWord;

  SizeCheck(CodeBlock block) {
    code = block.code();
    encoder = new PolarEncoder(code);
    sameSize = new SuccessiveCancellation(code, false);
    wider = new SuccessiveCancellation(block.widened(WIDER_BY_BITS), false);
    llrs = new float[code.length()];
    scCodeWord = new long[Bits.longsFor(code.length())];
  }

  /** Whether a code word of some other size explains a block that has passed far better. */
  boolean refutes(Job block) {
    if (block.correctedBits() == 0 || block.nanValues() + block.infiniteValues() > 0) {
      return false;
    }
    for (int i = 0; i < llrs.length; i++) {
      float value = code.positiveIsOne() ? -block.value(i) : block.value(i);
      llrs[i] = code.copies(i) == PolarCode.SHORTENED ? KNOWN_BIT : value;
    }
    byte[] payload = block.result().payloadBuffer(code.payloadBits());
    double decoded = surprisalBits(encoder.codeword(payload, block.result().crcMask()));
    double checkBits = code.crc().width() - block.request().crcMasks().bits();
    double limit = decoded - checkBits - MARGIN_BITS;
    return (block.extraAttempts() > 0 && surprisalBits(sameSize) < limit)
        || surprisalBits(wider) + WIDER_BY_BITS < limit;
  }

  private double surprisalBits(SuccessiveCancellation sc) {
    sc.run(llrs, NO_FLIPS);
    sc.codeword(scCodeWord);
    return surprisalBits(scCodeWord);
  }

  /** -log2 of a code word's likelihood, at the amplitude and Gaussian noise that suit it best. */
  private double surprisalBits(long[] codeword) {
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
    double noise = Math.max(energy - signedSum * signedSum / copies, LEAST_NOISE_SHARE * energy);
    return sent * StrictMath.log(noise) / (2 * StrictMath.log(2));
  }
}
