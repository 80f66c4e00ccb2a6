package org.polarflip.decode;

import java.util.function.Supplier;
import org.polarflip.BadInputException;
import org.polarflip.Internal;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.guard.Calibration;
import org.polarflip.decode.reference.ExactListDecoder;
import org.polarflip.decode.reference.ListDecoder;

/**
 * CRC-aided successive-cancellation list decoding, with min-sum.
 *
 * <p>Every frame first gets plain SC, and the list pass counts as its one extra attempt: T = 0, a
 * deadline and overload all leave plain SC. Where 16 or more CRC bits vouch for SC's code word the
 * list pass is left out, which changes about one in 2^16 of the frames that SC gets wrong.
 *
 * <p>On the vector engine the list runs in its lanes, in fixed point. After any other engine it is
 * the exact list, which is far slower and loses as many frames.
 */
public final class ListEngine implements Engine {
  /** The largest L of release 1.0.0, which programs have compiled in. L may now be up to 256. */
  public static final int MAX_LIST_SIZE = 32;

  /** The largest L. */
  @Internal public static final int MAX_PATHS = 256;

  private final int listSize;
  private final Engine firstPass;
  private final boolean exact;

  private ListEngine(int listSize, Engine firstPass, boolean exact) {
    if (listSize < 1 || listSize > MAX_PATHS) {
      throw new BadInputException(
          "list size " + listSize + " is out of range; use 1 to " + MAX_PATHS);
    }
    this.listSize = listSize;
    this.firstPass = firstPass;
    this.exact = exact;
  }

  /** Keeps {@code listSize} paths, 1 to 256; plain SC runs on {@code firstPass}. */
  public static Engine of(int listSize, Engine firstPass) {
    return new ListEngine(listSize, firstPass, !firstPass.servesListPasses());
  }

  /** The same with the exact list after any engine, as release 1.0.0 decoded. */
  @Internal
  public static Engine exact(int listSize, Engine firstPass) {
    return new ListEngine(listSize, firstPass, true);
  }

  @Override
  public Supplier<Decoder> plan(PolarCode code, DecoderSettings settings) {
    Calibration calibration = new Calibration(code, settings.withDefaultAttemptsUpTo(1));
    Supplier<Decoder> plainSc = firstPass.plan(code, settings.withAttempts(0));
    return () -> {
      Decoder sc = plainSc.get();
      return new ListDecoder(
          calibration, listSize, sc, exact ? new ExactListDecoder(calibration, listSize) : sc);
    };
  }

  /** The list pass is one attempt, and is of use even with no CRC. */
  @Internal
  @Override
  public int safeAttempts(double checkBits) {
    return 1;
  }

  @Override
  public String description() {
    return (exact ? "exact " : "")
        + "list decoder, L = "
        + listSize
        + ", after SC on the "
        + firstPass.description();
  }
}
