package org.polarflip.decode.vector;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.polarflip.code.MessageMap;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.guard.Calibration;

/** All that the decoders of one code share. Immutable. */
final class Plan {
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

  final Calibration calibration;
  final Kernels kernels;
  final int maxLanes;
  final int length;
  final int[] infoPositions;
  final int[] shortenedBits;
  final MetricTable metric;
  final long[][] parities;
  final MessageMap.Run[] runs;

  /** The code bit in each byte of a frame packed from floats, and from bytes. */
  final int[] floatOrder;

  final int[] byteOrder;

  /** Narrowest first. A narrow pass is quicker, and a wide one is quicker for each lane. */
  final List<Passes> widths;

  Plan(Calibration calibration, Kernels kernels, int maxLanes) {
    PolarCode code = calibration.code();
    this.calibration = calibration;
    this.kernels = kernels;
    this.maxLanes = maxLanes;
    length = code.length();
    infoPositions = code.infoPositions();
    shortenedBits =
        IntStream.range(0, length).filter(i -> code.copies(i) == PolarCode.SHORTENED).toArray();
    metric = new MetricTable(calibration.alphaPerStep());
    parities = code.messageMap().codewordParities();
    runs = code.messageMap().runs();
    floatOrder = new int[length];
    Arrays.setAll(floatOrder, i -> code.codeBitAt(i / 4 + i % 4 * (length / 4)));
    byteOrder = new int[length];
    Arrays.setAll(byteOrder, code::codeBitAt);
    widths =
        IntStream.of(1, Math.min(Byte.SIZE, maxLanes), maxLanes)
            .distinct()
            .mapToObj(
                lanes -> new Passes(calibration, new Layout(length, infoPositions.length, lanes)))
            .toList();
  }
}
