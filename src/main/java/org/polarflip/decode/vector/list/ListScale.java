package org.polarflip.decode.vector.list;

import static org.polarflip.decode.vector.kernel.Step.WIDE_LIMIT;

import java.util.stream.IntStream;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.guard.Calibration;

/**
 * The fixed-point scale of a list pass. A byte has to span the LLR by which the right path may fall
 * behind the best, but the finer its units, the fewer frames are lost to rounding. Min-sum
 * overrates that distance more in a longer code, which therefore gets coarser units. A path that
 * falls a whole span behind is dropped. Immutable.
 */
final class ListScale {
  /**
   * The LLR that 127 units stand for, up to N = {@link #SPAN_LENGTH}. Above that it grows with the
   * fourth root of N. It was chosen by trial: a span of 16 lost about a fifth more frames at N =
   * 8192.
   */
  private static final double SPAN_LLR = 24;

  private static final int SPAN_LENGTH = 1024;

  /** A round bound on the extra fraction bits that the weak LLRs of a low rate get. */
  private static final int MAX_FINE_BITS = 8;

  private final double span;

  /** The mean LLR of the code bits that are sent most often. */
  final double channelMean;

  /**
   * A frame is scaled so that its magnitudes add up to so many units. A list needs no other
   * knowledge of the input's scale.
   */
  final double magnitudeSum;

  ListScale(Calibration calibration) {
    PolarCode code = calibration.code();
    span = SPAN_LLR * Math.sqrt(Math.sqrt(Math.max(1, code.length() / SPAN_LENGTH)));
    // However good a channel is expected to be, it must not saturate whole.
    channelMean = Math.min(calibration.channelLlrMean(), span / 2);
    int most = IntStream.range(0, code.length()).map(code::copies).max().orElseThrow();
    double sum = 0;
    for (int i = 0; i < code.length(); i++) {
      double mean = channelMean * Math.max(0, code.copies(i)) / most;
      // Within a few percent, the mean magnitude of a Gaussian LLR.
      sum += Math.sqrt(mean * mean + 4 * mean / Math.PI);
    }
    magnitudeSum = Math.scalb(sum * WIDE_LIMIT / span, fineBitsFor(channelMean));
  }

  /** The LLR that one unit of a path's metric stands for. */
  double natsPerUnit() {
    return span / WIDE_LIMIT;
  }

  /** The extra fraction bits that leave room for the sum of two LLRs of this mean. */
  int fineBitsFor(double mean) {
    double largest = 2 * mean + 8 * Math.sqrt(mean);
    return Math.max(0, Math.min(MAX_FINE_BITS, Math.getExponent(span / largest)));
  }
}
