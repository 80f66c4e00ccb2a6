package org.polarflip.tool.simulate;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChannelTest {
  private static final int VALUES = 400_000;

  private static double[] receivedZeros(Channel channel, double esN0Db) {
    float[] sent = new float[VALUES];
    Arrays.fill(sent, 1);
    float[] llrs = new float[VALUES];
    float mean = (float) Channel.llrMean(esN0Db);
    channel.transmit(sent, mean, new RandomSource(1), new float[2 * VALUES], llrs);
    return IntStream.range(0, VALUES).mapToDouble(i -> llrs[i]).toArray();
  }

  private static double doubt(double[] llrs) {
    return Arrays.stream(llrs).map(llr -> Math.log1p(Math.exp(-llr))).average().orElseThrow();
  }

  @ParameterizedTest
  @CsvSource({"false,false", "true,false", "false,true", "true,true"})
  void uncodedErrorsAreTheTextbooksAndTheLlrsAreTrue(boolean qpsk, boolean fading) {
    double[] llrs = receivedZeros(new Channel(qpsk, fading), 3);
    double snr = Math.pow(10, 0.3);
    double expected = fading ? (1 - Math.sqrt(snr / (1 + snr))) / 2 : Erf.erfc(Math.sqrt(snr)) / 2;
    assertEquals(
        expected,
        Arrays.stream(llrs).filter(llr -> llr < 0).count() / (double) VALUES,
        0.04 * expected);
    // A true LLR predicts its own chance of being wrong.
    double predicted =
        Arrays.stream(llrs).map(llr -> 1 / (1 + Math.exp(Math.abs(llr)))).average().orElseThrow();
    assertEquals(expected, predicted, 0.02 * expected);
  }

  @ParameterizedTest
  @CsvSource({"false, 0", "true, 0.8"})
  void theTwoBitsOfAQpskSymbolFadeTogether(boolean qpsk, double correlation) {
    double[] llrs = receivedZeros(new Channel(qpsk, true), 3);
    double[] first = IntStream.range(0, VALUES / 2).mapToDouble(i -> llrs[2 * i]).toArray();
    double[] second = IntStream.range(0, VALUES / 2).mapToDouble(i -> llrs[2 * i + 1]).toArray();
    assertEquals(correlation, new PearsonsCorrelation().correlation(first, second), 0.01);
  }

  @Test
  void theAwgnEquivalentOfFadingLeavesAsMuchDoubt() {
    Channel rayleigh = new Channel(false, true);
    double faded = doubt(receivedZeros(rayleigh, 2));
    double steady = doubt(receivedZeros(Channel.BPSK_AWGN, rayleigh.awgnEquivalentDb(2)));
    assertEquals(faded, steady, 0.02 * faded);
  }

  /** The mean and the mean square of zeros without noise, by the channel's definition. */
  @ParameterizedTest
  @CsvSource({
    "pulse, 1, 1.8",
    "impulses, 1, 1.72",
    "offset, 1.4, 1.96",
    "slip:from=0.75:to=0.75, 0.5, 1",
    "level, 0.896, 1",
    "block-fading:blocks=40000, 0.886, 1"
  })
  void disturbancesHaveTheirSizes(String name, double mean, double power) {
    double[] llrs = receivedZeros(Channel.parse(name, false), 50);
    double amplitude = Channel.llrMean(50);
    assertEquals(mean, Arrays.stream(llrs).average().orElseThrow() / amplitude, 0.01);
    assertEquals(
        power,
        Arrays.stream(llrs).map(llr -> Math.pow(llr / amplitude, 2)).average().orElseThrow(),
        0.04);
  }

  @Test
  void aQpskSymbolAtRateOneHalfCarriesOneBit() {
    assertEquals(0, new Channel(true, false).symbolGainDb(512, 1024), 1e-12);
    assertEquals(-3.0103, Channel.BPSK_AWGN.symbolGainDb(512, 1024), 1e-4);
  }
}
