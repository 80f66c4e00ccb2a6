package org.polarflip.receiver.stats;

import java.util.Map;
import java.util.WeakHashMap;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.jspecify.annotations.Nullable;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.GuardFinding;
import org.polarflip.decode.Job;
import org.polarflip.decode.Status;
import org.polarflip.decode.guard.OperatingPoint;
import org.polarflip.receiver.Counter;
import org.polarflip.receiver.Link;
import org.polarflip.signal.FrameStatistics;
import org.polarflip.signal.FrameValues;
import org.polarflip.signal.MomentRatio;
import org.polarflip.signal.SignAutocorrelation;
import org.polarflip.signal.symbols.Modulation;

/**
 * Looks for the cause of a failure in the frame's soft values. One frame is weak evidence, so each
 * threshold lies where about half of the frames with that fault cross it, and the {@link Diagnosis}
 * goes by the majority. Each worker has its own.
 */
public final class Symptoms {
  /** A signal is strong if SC would lose no more than this share of its frames. */
  private static final double STRONG_SC_ERROR_RATE = 0.3;

  /** More values than this would cost time, and add little. */
  private static final int MOST_VALUES = 4096;

  /** The imbalance of n values of noise has this standard deviation over the root of n. */
  private static final double IMBALANCE_DEVIATION = 0.755;

  /** BPSK in I alone has an imbalance of 0.15 at an Es/N0 of -4 dB. */
  private static final double LEAST_IMBALANCE = 0.15;

  /** Between a value and its neighbour's magnitude: 0 for BPSK, and over 0.7 for QAM. */
  private static final double LEAST_QAM_CORRELATION = 0.4;

  /** The longest pattern that is looked for, in values. A round figure. */
  private static final int LONGEST_PERIOD = 31;

  /** The autocorrelation of signs from which a frame counts as a pattern. A round figure. */
  private static final double LEAST_REPETITION = 0.3;

  private final FrameStatistics statistics = new FrameStatistics();
  private final FrameValues finiteValues = this::value;

  /** A bit for each value that lies below the mean. */
  private final long[] below = new long[MOST_VALUES / Long.SIZE];

  /** The keys are weak, since a 5G frame's metadata can make ever new links. */
  private final Map<Link, SymbolSymptoms> ofSymbols = new WeakHashMap<>();

  private final Map<Link, SymbolSymptoms> ofPairs = new WeakHashMap<>();
  private Job job = new Job();
  private int count;

  /** The counter for a frame that failed; null if it looks like noise or a weak signal. */
  public @Nullable Counter of(Job failed, Link link) {
    if (failed.result().finding() == GuardFinding.IDLE
        || failed.result().finding() == GuardFinding.ZERO_WORD) {
      return Counter.FRAMES_IDLE;
    }
    if (failed.result().finding() == GuardFinding.UNMARKED) {
      return Counter.FRAMES_STRONG_FAILED; // However weak it is, it decodes, and a setting differs.
    }
    Modulation modulation = link.modulation();
    if (modulation != null && failed.symbolCount() > 0) {
      return ofSymbols
          .computeIfAbsent(link, unused -> new SymbolSymptoms(link, modulation, false))
          .ofSymbols(failed);
    }
    // Locked QPSK comes as soft values, and so do symbols of which nothing says that they are such.
    if (modulation != null
        && (modulation.searchesCarrier() || modulation.constellation().bitsPerSymbol() == 2)) {
      SymbolSymptoms pairs =
          ofPairs.computeIfAbsent(link, unused -> new SymbolSymptoms(link, modulation, true));
      if (pairs.areUnlockedPairs(failed)) {
        return Counter.FRAMES_UNLOCKED;
      }
    }
    job = failed;
    count = Math.min(MOST_VALUES, link.scheme().frameLength() & ~1);
    statistics.measure(finiteValues, 0, count);
    return counter(link);
  }

  /** The moment ratio of a signal that this code should mostly decode. */
  public static double strongMomentRatio(PolarCode code) {
    return OperatingPoint.withScErrorRate(code, STRONG_SC_ERROR_RATE).momentRatio();
  }

  private @Nullable Counter counter(Link link) {
    double momentRatio = statistics.momentRatio();
    if (!(momentRatio > MomentRatio.LEAST_PLAUSIBLE)) {
      return null;
    }
    boolean oneSided = statistics.isMostlyOneSided();
    double imbalance = Math.abs(statistics.evenOddImbalance());
    boolean complex = imbalance > Math.max(LEAST_IMBALANCE, noiseLimit(3.5 * IMBALANCE_DEVIATION));
    double deviations = MomentRatio.deviationsAboveNoise(momentRatio, count);
    boolean beyondNoise = deviations > 3;
    // Little is asked of a frame that the guard has not taken for noise.
    boolean aboveNoise = job.status() == Status.NO_SIGNAL ? beyondNoise : deviations > 1;
    boolean strong = aboveNoise && momentRatio > link.strongMomentRatio();
    if (!oneSided && !complex && !beyondNoise) {
      // At a low rate one value is nearly all noise, and only the sums of its copies show a signal.
      boolean inSums =
          job.result().looksLikeSignal()
              && MomentRatio.deviationsAboveNoise(link.strongMomentRatio(), count) < 1;
      return strong || inSums ? Counter.FRAMES_STRONG_FAILED : null;
    }
    if (repeats()) {
      return Counter.FRAMES_IDLE;
    }
    if (complex && !looksLikeQam()) {
      return Counter.FRAMES_COMPLEX;
    }
    if (isSliced()) {
      return Counter.FRAMES_SLICED;
    }
    if (oneSided) {
      return job.result().finding() == GuardFinding.ONE_SIDED
          ? Counter.FRAMES_ONE_SIDED
          : Counter.FRAMES_IDLE;
    }
    return strong ? Counter.FRAMES_STRONG_FAILED : null;
  }

  /** So many standard deviations of a correlation that is measured on noise. */
  private double noiseLimit(double deviations) {
    return deviations / Math.sqrt(count);
  }

  /**
   * Whether every other value follows from the magnitude of its neighbour. A QAM demapper's soft
   * bits are strong and weak in turn too, but the weak bit tells how far out the strong one lies.
   */
  private boolean looksLikeQam() {
    double least = Math.max(LEAST_QAM_CORRELATION, noiseLimit(3));
    for (int first = 0; first < 2; first++) {
      for (int neighbour = -1; neighbour <= 1; neighbour += 2) {
        if (Math.abs(magnitudeCorrelation(first, neighbour)) > least) {
          return true;
        }
      }
    }
    return false;
  }

  /** Of the magnitudes at even or at odd places with the values just before or after them. */
  private double magnitudeCorrelation(int first, int neighbour) {
    SimpleRegression pairs = new SimpleRegression();
    for (int i = first; i < count; i += 2) {
      pairs.addData(Math.abs(value(i)), value(Math.floorMod(i + neighbour, count)));
    }
    return pairs.getR();
  }

  /** Whether the values cross their mean in a short pattern, as those of a tone do too. */
  private boolean repeats() {
    SignAutocorrelation.packSigns(finiteValues, 0, count, statistics.mean(), below);
    int longest = Math.min(LONGEST_PERIOD, count / 4);
    // Every shorter period has a multiple among these.
    for (int lag = longest / 2 + 1; lag <= longest; lag++) {
      double repetition = Math.abs(SignAutocorrelation.at(below, count, lag));
      if (repetition > Math.max(LEAST_REPETITION, noiseLimit(5))) {
        return true;
      }
    }
    return false;
  }

  /** Whether most values are the least or the greatest. */
  private boolean isSliced() {
    int extremes = 0;
    for (int i = 0; i < count; i++) {
      extremes += value(i) == statistics.min() || value(i) == statistics.max() ? 1 : 0;
    }
    return 2 * extremes > count;
  }

  private float value(int index) {
    float value = job.value(index);
    return Float.isFinite(value) ? value : 0;
  }
}
