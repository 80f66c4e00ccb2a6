package org.polarflip.decode;

import java.util.Arrays;
import java.util.List;
import org.polarflip.BadInputException;
import org.polarflip.code.Bits;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.guard.AcceptanceCheck;
import org.polarflip.decode.guard.Calibration;
import org.polarflip.decode.guard.InputScaler;
import org.polarflip.decode.guard.Levels;
import org.polarflip.decode.reference.SuccessiveCancellation;
import org.polarflip.signal.LevelMeter;

/**
 * Algorithm 1 of Chandesris, Savin and Declercq: SC, and then SC with each flip of a given list in
 * turn, until the CRC passes. It takes true LLRs and has no guard. Use one for each thread.
 */
public final class GeneralizedScFlip {
  private final PolarCode code;
  private final int[] infoPositions;
  private final SuccessiveCancellation sc;
  private final InputScaler conditioner;
  private final AcceptanceCheck referee;

  /** With the exact check-node rule, or with min-sum. */
  public GeneralizedScFlip(PolarCode code, boolean exactCheckNode) {
    Calibration calibration =
        new Calibration(code, DecoderSettings.defaults().withLlrScale(1).withGuard(false));
    this.code = code;
    infoPositions = code.infoPositions();
    sc = new SuccessiveCancellation(code, exactCheckNode);
    conditioner = new InputScaler(calibration, new LevelMeter());
    referee = new AcceptanceCheck(calibration);
  }

  /**
   * Decodes one frame.
   *
   * @param flips for each extra attempt, the information positions of u to invert
   */
  public Job decode(float[] frame, List<int[]> flips) {
    List<int[]> checked = flips.stream().map(this::checked).toList();
    Job job = new Job().input(frame, 0);
    Levels levels = new Levels();
    float[] llrs = new float[code.length()];
    byte[] steps = new byte[code.length()];
    long[] word = new long[Bits.longsFor(code.length())];
    conditioner.measure(job, levels);
    conditioner.read(job, levels, llrs, steps);
    for (int t = 0; t <= checked.size(); t++) {
      int[] flip = t == 0 ? new int[0] : checked.get(t - 1);
      sc.run(llrs, flip);
      sc.codeword(word);
      if (code.messageMap().syndrome(word) == 0) {
        System.arraycopy(flip, 0, job.result().flipBuffer(flip.length), 0, flip.length);
        referee.judge(job, levels, steps, word, t);
        return job;
      }
    }
    referee.fail(job, false, checked.size());
    return job;
  }

  private int[] checked(int[] flip) {
    for (int position : flip) {
      if (Arrays.binarySearch(infoPositions, position) < 0) {
        throw new BadInputException(
            "position " + position + " carries no information; flip only the code's infoPositions");
      }
    }
    return Arrays.stream(flip).distinct().sorted().toArray();
  }
}
