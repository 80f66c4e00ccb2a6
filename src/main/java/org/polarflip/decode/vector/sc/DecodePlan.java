package org.polarflip.decode.vector.sc;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.polarflip.code.Bits;
import org.polarflip.code.MessageMap;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.guard.Calibration;
import org.polarflip.decode.vector.kernel.Layout;
import org.polarflip.decode.vector.kernel.ScalarKernels;
import org.polarflip.decode.vector.kernel.Step;

/** All that the decoders of one code share. Immutable. */
public final class DecodePlan {
  /** So many of the CRC's parity checks fill whole vectors at every width. */
  public static final int CHECK_GROUP = 16;

  /** The two passes for one number of lanes. */
  static final class Passes {
    final Layout layout;
    final Step[] first;
    final Step[] flip;

    private Passes(Calibration calibration, Layout layout) {
      this.layout = layout;
      this.first = StepCompiler.firstPass(calibration, layout);
      this.flip = StepCompiler.flipPass(calibration, layout);
    }
  }

  public final Calibration calibration;
  public final ScalarKernels kernels;
  public final int maxLanes;
  public final int length;
  public final int[] infoPositions;
  public final int[] shortenedBits;
  public final MetricTable metric;
  public final MessageMap.Run[] runs;

  /** The CRC's bits, rounded up to whole groups. */
  public final int checks;

  /** The CRC's parity checks on a word, side by side: long i of check k is at i * checks + k. */
  public final long[] parities;

  /** The code bit in each byte of a frame packed from floats, and from bytes. */
  final int[] floatOrder;

  final int[] byteOrder;

  /** Whether soft value i is code bit i. */
  final boolean sentInOrder;

  /** Narrowest first. A narrow pass is quicker, and a wide one is quicker for each lane. */
  final List<Passes> widths;

  /** Whether a pass is ever to have more than one lane. */
  final boolean sharesPasses;

  /** So many frames get their first passes sooner one by one than together. */
  public final int mostAlone;

  public DecodePlan(Calibration calibration, ScalarKernels kernels, int maxLanes) {
    this(calibration, kernels, maxLanes, true);
  }

  /**
   * For plain code, which pays for every lane, also for those that are empty or run ahead. So its
   * passes have one. Its decoders still take the memory of so many, for the vectors that follow.
   */
  public static DecodePlan scalar(Calibration calibration, int roomForLanes) {
    return new DecodePlan(calibration, new ScalarKernels(), roomForLanes, false);
  }

  private DecodePlan(
      Calibration calibration, ScalarKernels kernels, int maxLanes, boolean sharesPasses) {
    this.sharesPasses = sharesPasses;
    PolarCode code = calibration.code();
    this.calibration = calibration;
    this.kernels = kernels;
    this.maxLanes = maxLanes;
    length = code.length();
    infoPositions = code.infoPositions();
    shortenedBits =
        IntStream.range(0, length).filter(i -> code.copies(i) == PolarCode.SHORTENED).toArray();
    metric = new MetricTable(calibration.alphaPerUnit());
    long[][] rows = code.messageMap().codewordParities();
    checks = (rows.length + CHECK_GROUP - 1) & -CHECK_GROUP;
    parities = new long[checks * Bits.longsFor(length)];
    Arrays.setAll(parities, i -> i % checks < rows.length ? rows[i % checks][i / checks] : 0);
    runs = code.messageMap().runs();
    floatOrder = new int[length];
    Arrays.setAll(floatOrder, i -> code.codeBitAt(i / 4 + i % 4 * (length / 4)));
    byteOrder = new int[length];
    Arrays.setAll(byteOrder, code::codeBitAt);
    sentInOrder = IntStream.range(0, length).allMatch(i -> code.codeBitAt(i) == i);
    widths =
        IntStream.of(1, Math.min(Byte.SIZE, maxLanes), maxLanes)
            .distinct()
            .mapToObj(
                lanes -> new Passes(calibration, new Layout(length, infoPositions.length, lanes)))
            .toList();
    // A pass with few lanes takes its time by the step, and a lone frame has far fewer.
    int sharedSteps = widths.get(widths.size() - 1).first.length;
    mostAlone = sharesPasses ? sharedSteps / widths.get(0).first.length : Integer.MAX_VALUE;
  }
}
