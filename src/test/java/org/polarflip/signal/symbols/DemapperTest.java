package org.polarflip.signal.symbols;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.polarflip.BadInputException;
import org.polarflip.link.SymbolSettings;
import org.polarflip.testing.Points;
import org.polarflip.testing.Specs;

/** LLRs, gain and noise, against sums by the book over the standards' points. */
class DemapperTest {
  private static final int BITS = 4800;

  private final SplittableRandom random = new SplittableRandom(1);

  private double[][] noisy(Points points, double noise) {
    double[][] symbols = points.map(random.ints(BITS, 0, 2).toArray());
    for (double[] symbol : symbols) {
      Arrays.setAll(symbol, part -> symbol[part] + Math.sqrt(noise / 2) * random.nextGaussian());
    }
    return symbols;
  }

  private static ReceivedSymbols load(Modulation modulation, double[][] symbols, double scale) {
    float[] parts = new float[2 * symbols.length];
    for (int i = 0; i < parts.length; i++) {
      parts[i] = (float) (scale * symbols[i / 2][i % 2]);
    }
    ReceivedSymbols received = new ReceivedSymbols(modulation, BITS);
    received.load(parts, 0, symbols.length);
    return received;
  }

  private static Modulation named(String name) {
    return SymbolSettings.modulation(Specs.of("--modulation " + name));
  }

  private void assertExact(Modulation modulation, Points points, double noise) {
    double[][] symbols = noisy(points, noise);
    double power = Arrays.stream(symbols).mapToDouble(s -> s[0] * s[0] + s[1] * s[1]).sum();
    ChannelEstimate truth = new ChannelEstimate();
    truth.gain = Math.sqrt(symbols.length / power);
    truth.noise = noise * symbols.length / power;
    float[] llrs = new float[BITS];
    new Demapper(load(modulation, symbols, 1e-3)).demap(truth, llrs);

    float[] exact = points.llrs(symbols, noise);
    for (int i = 0; i < BITS; i++) {
      if (Math.abs(exact[i]) < 12) {
        assertEquals(exact[i], llrs[i], 0.04, "bit " + i);
      } else {
        assertTrue(llrs[i] * Math.signum(exact[i]) > 11.9, "bit " + i);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"bpsk, .3", "qpsk, .3", "8psk, .2", "16qam, .15", "64qam, .05", "256qam, .01"})
  void llrsAreExact(String name, double noise) {
    assertExact(named(name), Points.named(name), noise);
  }

  @Test
  void soAreThoseOfPointsWithNoOrder() {
    double[][] points = new double[32][2];
    double power = 0;
    for (double[] point : points) {
      Arrays.setAll(point, part -> random.nextDouble(-1, 1));
      power += (point[0] * point[0] + point[1] * point[1]) / points.length;
    }
    float[] parts = new float[2 * points.length];
    for (int i = 0; i < parts.length; i++) {
      parts[i] = (float) points[i / 2][i % 2];
      points[i / 2][i % 2] /= Math.sqrt(power);
    }
    Constellation constellation = Constellation.of(parts);
    assertEquals(1, constellation.symmetry());
    assertExact(
        new Modulation(constellation, 1, new float[0], 0, false, 0, ""), new Points(points), .05);
  }

  @ParameterizedTest
  @CsvSource({"qpsk, 3, 8", "8psk, 6, 12", "16qam, 7.5, 14", "64qam, 12, 30"})
  void theFitFindsTheSnrFromThatOfTheWaterfall(String name, double assumedDb, double trueDb) {
    double[][] symbols = noisy(Points.named(name), Math.pow(10, -trueDb / 10));
    ChannelEstimate channel = new ChannelEstimate().reset(Math.pow(10, assumedDb / 10));
    new ChannelFit(load(named(name), symbols, 3e20)).refine(channel, false, 10);
    assertEquals(trueDb, 10 * Math.log10(channel.esN0()), 0.7);
  }

  @ParameterizedTest
  @CsvSource({"bpsk, 2", "qpsk, 4", "8psk, 8", "16qam, 4", "64qam, 4", "256qam, 4"})
  void symmetryAndHarmonicAreFoundFromThePoints(String name, int order) {
    Modulation modulation = named(name);
    assertEquals(order, modulation.constellation().symmetry());
    assertEquals(
        order, new PhaseHarmonic(modulation.constellation(), modulation.symbolEsN0(0.8)).order);
  }

  @Test
  void pointsThatAreNoConstellationAreRefused() {
    for (float[] parts :
        new float[][] {
          {},
          {1, 0},
          {1, 0, -1},
          {1, 0, -1, 0, 0, 1},
          {1, 0, 1, 0},
          {0, 0, 0, 0},
          {1, 0, Float.NaN, 0}
        }) {
      assertThrows(BadInputException.class, () -> Constellation.of(parts), Arrays.toString(parts));
    }
  }
}
