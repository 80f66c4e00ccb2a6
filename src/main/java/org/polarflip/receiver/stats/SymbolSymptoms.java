package org.polarflip.receiver.stats;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.polarflip.decode.Job;
import org.polarflip.decode.symbols.SymbolDecoder;
import org.polarflip.receiver.Counter;
import org.polarflip.receiver.Link;
import org.polarflip.signal.symbols.BlindDemodulator;
import org.polarflip.signal.symbols.Constellation;
import org.polarflip.signal.symbols.Modulation;

/**
 * Looks for the cause of a failure in one link's symbols: a carrier where the link does not look
 * for it, or a strong signal of any modulation. Not thread-safe.
 */
final class SymbolSymptoms {
  /** More symbols than this would cost time, and add little. */
  private static final int MOST_SYMBOLS = 256;

  /** The best of all carriers seldom gains so much log-likelihood by chance. */
  private static final double DECISIVE_NATS = 10;

  /** The mean of |y|^4 at a power of 1 is 2 for noise, with a deviation of 2 / sqrt(symbols). */
  private static final double NOISE_KURTOSIS = 2;

  /** A kurtosis this far below that of the link's points is of other points. */
  private static final double KURTOSIS_MARGIN = 0.15;

  /** Symbols lie along one line if the mean of y^2 is this large, at a power of 1. */
  private static final double LEAST_ALIGNMENT = 0.5;

  /** A frame this far above the waterfall should decode. */
  private static final double STRONG_MARGIN = 2;

  private final Modulation modulation;
  private final Constellation points;
  private final int count;
  private final float[] parts;
  private final double strongEsN0;
  private final double ownKurtosis;
  private final BlindDemodulator locked;
  private final BlindDemodulator searching;
  private double kurtosis;
  private double alignment;

  /** For frames of symbols, or with {@code pairs} for soft values that may be QPSK's I and Q. */
  SymbolSymptoms(Link link, Modulation modulation, boolean pairs) {
    this.modulation = modulation;
    points = pairs ? Constellation.qam(2) : modulation.constellation();
    count = Math.min(MOST_SYMBOLS, link.scheme().frameLength() / points.bitsPerSymbol());
    parts = new float[2 * count];
    strongEsN0 = STRONG_MARGIN * SymbolDecoder.waterfallEsN0(link.scheme(), modulation);
    ownKurtosis =
        IntStream.range(0, points.size())
            .mapToDouble(i -> Math.pow(Math.hypot(points.re(i), points.im(i)), 4))
            .average()
            .orElseThrow();
    locked = BlindDemodulator.of(points, false, count);
    searching = BlindDemodulator.of(points, true, count);
  }

  /** The counter for a frame of symbols that failed; null if it looks like noise or weak. */
  @Nullable Counter ofSymbols(Job failed) {
    int first = failed.offset() + 2 * (failed.symbolCount() - count);
    System.arraycopy(failed.floats(), first, parts, 0, parts.length);
    boolean signal = measure();
    if (signal && mayBeOwnPoints()) {
      if (!modulation.searchesCarrier() && isUnlocked()) {
        return Counter.FRAMES_UNLOCKED;
      }
      if (modulation.searchesCarrier() && modulation.nearsMaxOffset(offsetBeyond(0))) {
        return Counter.FRAMES_AT_MAX_OFFSET;
      }
    }
    // No modulation has a kurtosis below 1, so this is the least share of the power that is signal.
    double share = signal ? Math.sqrt(NOISE_KURTOSIS - kurtosis) : 0;
    return failed.result().looksLikeSignal() || share > strongEsN0 * (1 - share)
        ? Counter.FRAMES_STRONG_FAILED
        : null;
  }

  /** Whether a frame's soft values are I and Q of symbols whose carrier is not locked. */
  boolean areUnlockedPairs(Job failed) {
    for (int i = 0; i < parts.length; i++) {
      parts[i] = failed.value(i);
    }
    return measure() && mayBeOwnPoints() && isUnlocked();
  }

  /** Takes the moments, and tells whether the magnitudes are more alike than those of noise. */
  private boolean measure() {
    double power = 0;
    double squaredPower = 0;
    double re = 0;
    double im = 0;
    for (int i = 0; i < parts.length; i += 2) {
      double x = parts[i];
      double y = parts[i + 1];
      power += x * x + y * y;
      squaredPower += (x * x + y * y) * (x * x + y * y);
      re += x * x - y * y;
      im += 2 * x * y;
    }
    kurtosis = count * squaredPower / (power * power);
    alignment = Math.hypot(re, im) / power;
    return kurtosis < NOISE_KURTOSIS * (1 - 1.5 / Math.sqrt(count));
  }

  /** Other points may fit some of the link's own at an angle, which is no fault of the carrier. */
  private boolean mayBeOwnPoints() {
    return kurtosis > ownKurtosis - KURTOSIS_MARGIN
        && (points.symmetry() <= 2 || alignment < LEAST_ALIGNMENT);
  }

  private boolean isUnlocked() {
    locked.fit(parts, 0, count);
    return !Double.isNaN(offsetBeyond(Math.max(0, locked.natsOverNoise())));
  }

  /** The offset of the likeliest carrier; NaN unless it beats this log-likelihood over noise. */
  private double offsetBeyond(double nats) {
    double offset = searching.fit(parts, 0, count).meanFrequency();
    boolean likelier = searching.natsOverNoise() > nats + DECISIVE_NATS;
    // Any points on a circle fit PSK far better than noise, under whatever carrier.
    return likelier && (!points.isPsk() || hasLineAt(offset)) ? offset : Double.NaN;
  }

  /** Whether the phases, multiplied by the number of points, turn together at this offset. */
  private boolean hasLineAt(double offset) {
    double re = 0;
    double im = 0;
    for (int n = 0; n < count; n++) {
      double phase = Math.atan2(parts[2 * n + 1], parts[2 * n]) - 2 * Math.PI * offset * n;
      re += Math.cos(points.symmetry() * phase);
      im += Math.sin(points.symmetry() * phase);
    }
    return re * re + im * im > DECISIVE_NATS * count;
  }
}
