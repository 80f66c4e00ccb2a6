package org.polarflip.frame;

import java.util.Arrays;
import org.polarflip.BadInputException;
import org.polarflip.Internal;
import org.polarflip.signal.symbols.Modulation;

/**
 * A sync word of complex symbols, which may arrive at any phase and with any carrier offset that
 * its link allows, and how closely symbols must match it. Immutable.
 */
@Internal
public final class SymbolSyncWord {
  /** Fewer symbols match too much by chance, even in a clean signal. */
  private static final int MIN_SYMBOLS = 8;

  /** Trial offsets differ by this many cycles over the word, which loses at most 5% of a match. */
  private static final double CYCLES_BETWEEN_OFFSETS = 0.25;

  // The automatic threshold lies between those that noise reaches so often at one position.
  private static final double MOST_CHANCE = 1e-4;
  private static final double LEAST_CHANCE = 1e-8;

  /** Within those, it lies this many standard deviations below the match of a weak frame. */
  private static final double WEAK_DEVIATIONS = 5;

  /** A symbol counts with at most this many times the mean magnitude. QAM's corners have 1.6. */
  private static final double LARGEST_MAGNITUDE = 1.8;

  final Modulation modulation;
  final int length;

  /** In cycles a symbol. */
  final double[] offsets;

  /** Whether a mirrored spectrum is looked for too, which conjugates the symbols. */
  final boolean mirrors;

  final double energy;

  /** The word under each offset, I and Q in turn. */
  private final double[][] templates;

  private final double threshold;

  /**
   * @param threshold the least normalised correlation; NaN to let it follow from the next
   * @param weakEsN0 the Es/N0 of a symbol, as a ratio, of the weakest frames that are to be found
   */
  public SymbolSyncWord(Modulation modulation, boolean mirrors, double threshold, double weakEsN0) {
    this.modulation = modulation;
    float[] word = modulation.syncSymbols();
    length = word.length / 2;
    if (length < MIN_SYMBOLS) {
      throw new BadInputException(
          "the sync word fills only %d symbols, which noise would match; give it at least %d bits"
              .formatted(length, MIN_SYMBOLS * modulation.constellation().bitsPerSymbol()));
    }
    // BPSK is its own mirror image.
    this.mirrors = mirrors && modulation.constellation().bitsPerSymbol() > 1;
    double range = 2 * modulation.maxOffset();
    offsets = new double[Math.max(1, (int) Math.ceil(range * length / CYCLES_BETWEEN_OFFSETS))];
    Arrays.setAll(offsets, i -> range * ((i + 0.5) / offsets.length - 0.5));
    templates = Arrays.stream(offsets).mapToObj(f -> rotated(word, f)).toArray(double[][]::new);
    energy = Arrays.stream(templates[0]).map(part -> part * part).sum();
    this.threshold = Double.isNaN(threshold) ? automaticThreshold(weakEsN0) : threshold;
  }

  private static double[] rotated(float[] word, double offset) {
    double[] rotated = new double[word.length];
    for (int i = 0; i < word.length; i += 2) {
      double cos = StrictMath.cos(Math.PI * offset * i);
      double sin = StrictMath.sin(Math.PI * offset * i);
      rotated[i] = word[i] * cos - word[i + 1] * sin;
      rotated[i + 1] = word[i] * sin + word[i + 1] * cos;
    }
    return rotated;
  }

  private double automaticThreshold(double esN0) {
    double signalShare = esN0 * energy / (length + esN0 * energy);
    double deviation = (1 - signalShare) * Math.sqrt((1 - signalShare / 2) / (2 * length));
    double weak = Math.sqrt(signalShare) - WEAK_DEVIATIONS * deviation;
    return Math.max(scoreOfChance(MOST_CHANCE), Math.min(scoreOfChance(LEAST_CHANCE), weak));
  }

  /** In Gaussian noise, one template exceeds a score s with the chance (1 - s²)^(length - 1). */
  double scoreOfChance(double chance) {
    double each = chance / offsets.length / (mirrors ? 2 : 1);
    return Math.sqrt(1 - StrictMath.pow(each, 1.0 / (length - 1)));
  }

  /** The least normalised correlation that counts as a hit. */
  public double threshold() {
    return threshold;
  }

  /** Whether chance hardly ever matches this well. */
  boolean isSure(double score) {
    return score >= scoreOfChance(LEAST_CHANCE);
  }

  /** How well some symbols match: a normalised correlation from 0 to 1, at the best offset. */
  static final class Match {
    double score;

    /** The correlation, whose angle is the carrier's phase. */
    double re;

    double im;
    boolean mirrored;
    private final double[] limited = new double[2 * SyncWord.MAX_BITS];
  }

  /** Fills in a match, and returns it. */
  Match match(float[] values, int offset, Match match) {
    double[] symbols = match.limited;
    double received = limit(values, offset, symbols);
    double best = 0;
    for (int sign = 1; sign >= (mirrors ? -1 : 1); sign -= 2) {
      for (double[] template : templates) {
        double re = 0;
        double im = 0;
        for (int i = 0; i < template.length; i += 2) {
          double y = sign * symbols[i + 1];
          re += symbols[i] * template[i] + y * template[i + 1];
          im += y * template[i] - symbols[i] * template[i + 1];
        }
        if (re * re + im * im > best) {
          best = re * re + im * im;
          match.re = re;
          match.im = im;
          match.mirrored = sign < 0;
        }
      }
    }
    match.score = best == 0 ? 0 : Math.sqrt(best / (received * energy));
    return match;
  }

  /**
   * Copies the symbols and returns their energy. Those of a pulse are limited, since a few would
   * outweigh the rest, and those that are not finite are erased.
   */
  private double limit(float[] values, int offset, double[] symbols) {
    double magnitudeSum = 0;
    for (int i = 0; i < 2 * length; i += 2) {
      boolean finite = Float.isFinite(values[offset + i]) && Float.isFinite(values[offset + i + 1]);
      symbols[i] = finite ? values[offset + i] : 0;
      symbols[i + 1] = finite ? values[offset + i + 1] : 0;
      magnitudeSum += Math.sqrt(symbols[i] * symbols[i] + symbols[i + 1] * symbols[i + 1]);
    }
    double ceiling = LARGEST_MAGNITUDE * magnitudeSum / length;
    double received = 0;
    for (int i = 0; i < 2 * length; i += 2) {
      double power = symbols[i] * symbols[i] + symbols[i + 1] * symbols[i + 1];
      double gain = power > ceiling * ceiling ? ceiling / Math.sqrt(power) : 1;
      symbols[i] *= gain;
      symbols[i + 1] *= gain;
      received += gain * gain * power;
    }
    return received;
  }
}
