package org.polarflip.decode.vector.sc;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.guard.Calibration;
import org.polarflip.decode.vector.kernel.CodeWordTables;
import org.polarflip.decode.vector.kernel.Layout;
import org.polarflip.decode.vector.kernel.ScalarKernels;
import org.polarflip.decode.vector.kernel.Step;

/** The steps and tables that all decoders of one code share. Immutable. */
public final class DecodePlan {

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
  final int[] infoPositions;
  public final int[] shortenedBits;
  final MetricTable metric;
  public final CodeWordTables codeWordTables;

  /** The code bit in each byte of a frame packed from floats, and from bytes. */
  final int[] floatOrder;

  final int[] byteOrder;

  /** Whether soft value i is code bit i. */
  final boolean sentInOrder;

  /**
   * The passes for each number of lanes, narrowest first. A narrow pass is quicker, and a wide one
   * is quicker for each lane.
   */
  final List<Passes> widths;

  /** Whether a pass is ever to have more than one lane. */
  final boolean usesManyLanes;

  /** Up to so many frames are quicker in a first pass each than in one pass together. */
  public final int maxOneByOne;

  public DecodePlan(Calibration calibration, ScalarKernels kernels, int maxLanes) {
    this(calibration, kernels, maxLanes, true);
  }

  /**
   * A plan for the scalar kernels. They take time for every lane, even an empty one, so its passes
   * use one. Its decoders still reserve memory for {@code roomForLanes}, so that a later switch to
   * vectors needs no more heap.
   */
  public static DecodePlan scalar(Calibration calibration, int roomForLanes) {
    return new DecodePlan(calibration, new ScalarKernels(), roomForLanes, false);
  }

  private DecodePlan(
      Calibration calibration, ScalarKernels kernels, int maxLanes, boolean usesManyLanes) {
    this.usesManyLanes = usesManyLanes;
    PolarCode code = calibration.code();
    this.calibration = calibration;
    this.kernels = kernels;
    this.maxLanes = maxLanes;
    length = code.length();
    infoPositions = code.infoPositions();
    shortenedBits = code.shortenedBits();
    metric = new MetricTable(calibration.alphaPerUnit());
    codeWordTables = new CodeWordTables(code);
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
    // With few lanes, a pass's time goes by its steps, and a single frame's pass has far fewer.
    int widestSteps = widths.get(widths.size() - 1).first.length;
    maxOneByOne = usesManyLanes ? widestSteps / widths.get(0).first.length : Integer.MAX_VALUE;
  }
}
