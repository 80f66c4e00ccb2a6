package org.polarflip.decode;

import java.util.function.Supplier;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.guard.Calibration;
import org.polarflip.decode.reference.ReferenceDecoder;

/**
 * The paper's algorithm to the letter, in float.
 *
 * <p>It shows what fixed point and the automatic scale cost. With flips alone on the paper's code
 * at an Eb/N0 of 2 dB, the vector engine loses 2 to 4% more frames than this one does on true LLRs
 * with no guard. {@code DecoderStudy} counts that on 100,000 frames, at T = 10, 50 and 400.
 */
public final class ReferenceEngine implements Engine {
  private final boolean exact;

  private ReferenceEngine(boolean exact) {
    this.exact = exact;
  }

  /** With the min-sum check node, as the fast engine has it. */
  public static Engine minSum() {
    return new ReferenceEngine(false);
  }

  /** With the exact check node, which needs true LLRs. */
  public static Engine exact() {
    return new ReferenceEngine(true);
  }

  @Override
  public Supplier<Decoder> plan(PolarCode code, DecoderSettings settings) {
    Calibration calibration = new Calibration(code, settings);
    return () -> new ReferenceDecoder(calibration, exact);
  }

  @Override
  public String description() {
    return exact ? "reference engine, exact check node" : "reference engine, min-sum";
  }
}
