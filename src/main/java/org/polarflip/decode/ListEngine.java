package org.polarflip.decode;

import java.util.function.Supplier;
import org.polarflip.BadInputException;
import org.polarflip.Internal;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.guard.Calibration;
import org.polarflip.decode.plain.ListDecoder;

/**
 * CRC-aided successive-cancellation list decoding, with min-sum.
 *
 * <p>Every frame first gets plain SC, and the list pass counts as its one extra attempt: T = 0, a
 * deadline and overload all leave plain SC. Where 16 or more CRC bits vouch for SC's word the list
 * pass is left out, which changes about one in 2^16 of the frames that SC gets wrong.
 */
public final class ListEngine implements Engine {
  /** The largest L. */
  public static final int MAX_LIST_SIZE = 32;

  private final int listSize;
  private final Engine firstPass;

  private ListEngine(int listSize, Engine firstPass) {
    this.listSize = listSize;
    this.firstPass = firstPass;
  }

  /** Keeps {@code listSize} paths; plain SC runs on {@code firstPass}. */
  public static Engine of(int listSize, Engine firstPass) {
    if (listSize < 1 || listSize > MAX_LIST_SIZE) {
      throw new BadInputException(
          "list size " + listSize + " is out of range; use 1 to " + MAX_LIST_SIZE);
    }
    return new ListEngine(listSize, firstPass);
  }

  @Override
  public Supplier<Decoder> plan(PolarCode code, DecoderSettings settings) {
    Calibration calibration = new Calibration(code, settings.withDefaultAttemptsUpTo(1));
    Supplier<Decoder> plainSc = firstPass.plan(code, settings.withAttempts(0));
    return () -> new ListDecoder(calibration, listSize, plainSc.get());
  }

  /** The list pass is one attempt, and is of use even with no CRC. */
  @Internal
  @Override
  public int safeAttempts(double checkBits) {
    return 1;
  }

  @Override
  public String description() {
    return "list decoder, L = " + listSize + ", after SC on the " + firstPass.description();
  }
}
