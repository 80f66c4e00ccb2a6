package org.polarflip.code;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Objects;
import java.util.stream.IntStream;
import org.polarflip.BadInputException;
import org.polarflip.Internal;

/**
 * Chooses the positions of u that carry data. Both ends of a link rely on the choice, so it uses
 * {@link StrictMath} and never changes.
 */
public enum Construction {
  /** Gaussian approximation; the design SNR is Eb/N0, at K payload bits for each frame. */
  GA,
  /** GNU Radio's erasure-channel construction; the design SNR is Es/N0. */
  BEC,
  /** The sequence of TS 38.212 table 5.3.1.2-1, up to N = 1024; it takes no design SNR. */
  NR,
  /**
   * Polarization weights: a position weighs the sum of beta^j over its set bits j, with beta =
   * 2^(1/4). It takes no design SNR.
   */
  PW;

  private static final double MAX_DESIGN_SNR_DB = 40;

  /** Whether the positions depend on the design SNR. */
  @Internal
  public boolean takesDesignSnr() {
    return this == GA || this == BEC;
  }

  /** The information positions, rising, for a payload and its CRC. */
  public int[] positions(int length, int payloadBits, int crcBits, double designSnrDb) {
    PolarCode.checkSizes(length, payloadBits, crcBits);
    int[] once = new int[length];
    Arrays.fill(once, 1);
    return positions(once, payloadBits, crcBits, designSnrDb);
  }

  /**
   * The same where each code bit has so many {@link PolarCode#copies}. Shortened positions stay
   * frozen; beyond that only Gaussian approximation heeds them, as the others' senders do not.
   */
  @Internal
  public int[] positions(int[] copies, int payloadBits, int crcBits, double designSnrDb) {
    int length = copies.length;
    if (!(Math.abs(designSnrDb) <= MAX_DESIGN_SNR_DB)) {
      throw new BadInputException(
          "design SNR " + designSnrDb + " dB is out of range; use -40 to 40");
    }
    double snr = StrictMath.pow(10, designSnrDb / 10);
    int[] weakestFirst =
        switch (this) {
          case GA -> rising(decisionMeans(copies, 4 * snr * payloadBits));
          case BEC -> rising(negatedErasureRates(length, StrictMath.exp(-snr)));
          case NR -> nrSequence(length);
          case PW -> rising(polarizationWeights(length));
        };
    int[] usable =
        Arrays.stream(weakestFirst).filter(i -> copies[i] != PolarCode.SHORTENED).toArray();
    int[] positions =
        Arrays.copyOfRange(usable, usable.length - payloadBits - crcBits, usable.length);
    Arrays.sort(positions);
    return positions;
  }

  /** The means of a frame's LLRs add up to {@code frameMean}. */
  private static double[] decisionMeans(int[] copies, double frameMean) {
    double mean = frameMean / Arrays.stream(copies).filter(count -> count > 0).sum();
    return GaussianApproximation.decisionMeans(
        Arrays.stream(copies)
            .mapToDouble(n -> GaussianApproximation.channelMean(n, mean))
            .toArray());
  }

  /** The standard's positions below {@code length}, weakest first. */
  @Internal
  public static int[] nrSequence(int length) {
    if (length > NrTable.WEAKEST_FIRST.length) {
      throw new BadInputException(
          "the 5G sequence ends at N = 1024, not "
              + length
              + "; use the ga, bec or pw construction");
    }
    return Arrays.stream(NrTable.WEAKEST_FIRST).filter(i -> i < length).toArray();
  }

  /** Among equals the lower index counts as weaker, as in GNU Radio. */
  private static int[] rising(double[] reliability) {
    return IntStream.range(0, reliability.length)
        .boxed()
        .sorted(Comparator.comparingDouble(i -> reliability[i] + 0.0))
        .mapToInt(i -> i)
        .toArray();
  }

  private static double[] polarizationWeights(int length) {
    double[] weights = new double[length];
    for (int position = 1; position < length; position++) {
      int top = Integer.highestOneBit(position);
      weights[position] = weights[position - top] + StrictMath.pow(top, 0.25);
    }
    return weights;
  }

  private static double[] negatedErasureRates(int length, double channel) {
    double[] rates = new double[length];
    rates[0] = channel;
    for (int count = 1; count < length; count *= 2) {
      for (int i = count - 1; i >= 0; i--) {
        double z = rates[i];
        rates[2 * i] = 2 * z - z * z;
        rates[2 * i + 1] = z * z;
      }
    }
    return Arrays.stream(rates).map(z -> -z).toArray();
  }

  private static final class NrTable {
    static final int[] WEAKEST_FIRST = read();

    private static int[] read() {
      try (InputStream table = Construction.class.getResourceAsStream("reliability-1024.txt")) {
        String text =
            new String(Objects.requireNonNull(table).readAllBytes(), StandardCharsets.US_ASCII);
        return text.lines().mapToInt(Integer::parseInt).toArray();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
