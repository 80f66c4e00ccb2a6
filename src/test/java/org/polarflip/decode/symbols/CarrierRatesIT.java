package org.polarflip.decode.symbols;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.Job;
import org.polarflip.decode.Status;
import org.polarflip.decode.Supervisor;
import org.polarflip.decode.vector.VectorEngine;
import org.polarflip.link.FramingSettings;
import org.polarflip.link.LinkSpec;
import org.polarflip.testing.Allocation;
import org.polarflip.testing.Bursts;
import org.polarflip.testing.Bursts.Counts;
import org.polarflip.testing.Collector;
import org.polarflip.testing.OnVectors;
import org.polarflip.testing.Points;
import org.polarflip.testing.Specs;

/**
 * Lost and wrong frames among bursts from an independent modulator. With {@code -Dbursts=20000} it
 * prints the figures of docs/error-rates.md.
 */
@OnVectors
class CarrierRatesIT {
  private static final int BURSTS = Integer.getInteger("bursts", 300);
  private static final String SYNC_WORD = "5364CF94C04B7E5273386EFE2F90542B";

  private static LinkSpec link(String modulation, int payloadBits, int syncBits, double maxOffset) {
    String flags = "-K %d --modulation %s".formatted(payloadBits, modulation);
    flags += Points.named(modulation).bits > 2 ? " --interleaver random" : "";
    flags += syncBits > 0 ? " --sync-word " + SYNC_WORD.substring(0, syncBits / 4) : "";
    return Specs.of(flags + (maxOffset < 0 ? "" : " --carrier search --max-offset " + maxOffset));
  }

  private static Bursts air(LinkSpec spec, String modulation, double ebN0Db, double maxOffset) {
    Bursts air = new Bursts(spec, Points.named(modulation), ebN0Db, 1);
    air.maxOffset = maxOffset;
    air.scale = 37;
    return air;
  }

  private static Counts printed(String what, Counts counts) {
    System.out.println(what + ": " + counts);
    // A CRC of 16 bits lets about 1 payload in 5000 through at the lowest of these SNRs.
    assertTrue(counts.wrong() <= 1 + BURSTS / 2000, counts.toString());
    return counts;
  }

  @ParameterizedTest
  @CsvSource({
    "qpsk,  512, 64,  2,   0, 0,     0.5",
    "qpsk,  512, 64,  3,   1, 0,     0.5",
    "qpsk,  512, 64,  3,   0, 0.002, 2",
    "qpsk,  512, 0,   2.5, 0, 0,     1",
    "qpsk,  256, 128, 1.5, 0, 0,     3",
    "qpsk,  256, 128, 2,   0, 0,     1",
    "16qam, 512, 128, 4.5, 0, 0,     1"
  })
  void fewFramesAreLost(
      String modulation,
      int payloadBits,
      int syncBits,
      double ebN0Db,
      double phaseNoiseDegrees,
      double drift,
      double mostPercent) {
    LinkSpec spec = link(modulation, payloadBits, syncBits, 0.01);
    Bursts air = air(spec, modulation, ebN0Db, 0.01);
    air.phaseNoiseDegrees = phaseNoiseDegrees;
    air.drift = drift;
    String row = "%s, %s dB, %s°, drift %s".formatted(spec, ebN0Db, phaseNoiseDegrees, drift);
    Counts counts = printed(row, air.receive(BURSTS));
    assertTrue(counts.lost() <= mostPercent / 100 * BURSTS, counts.toString());
    assertTrue(counts.stray() <= BURSTS / 100, counts.toString());
    assertTrue(counts.offsetError() < 2e-4, counts.toString());
  }

  /** Each SNR is where a known channel loses about 1 frame in 100. */
  @ParameterizedTest
  @CsvSource({
    "bpsk, 1.5, 0.01",
    "qpsk, 1.5, 0.1",
    "8psk, 3.05, 0.01",
    "64qam, 6.5, 0.01",
    "64qam, 6.5, 0.1"
  })
  void theSearchCostsUnderThreeTenthsOfADecibel(String modulation, double ebN0Db, double offset) {
    LinkSpec spec = link(modulation, 512, 128, offset);
    Counts known =
        printed(
            modulation + ", known channel, " + ebN0Db + " dB",
            air(spec, modulation, ebN0Db, offset).receiveWithKnownChannel(BURSTS));
    Counts searched =
        printed(
            spec + ", 0.3 dB more", air(spec, modulation, ebN0Db + 0.3, offset).receive(BURSTS));
    assertTrue(known.lost() > 0 && searched.lost() <= known.lost(), searched + " for " + known);
  }

  @ParameterizedTest
  @CsvSource({"8psk, 2.6", "16qam, 3.5", "64qam, 6.1", "256qam, 8.9"})
  void findingGainAndNoiseCostsNoFrames(String modulation, double ebN0Db) {
    LinkSpec spec = link(modulation, 512, 0, -1);
    Counts exact =
        printed(
            modulation + ", exact LLRs",
            air(spec, modulation, ebN0Db, -1).receiveWithKnownChannel(BURSTS));
    Counts own =
        printed(spec + ", " + ebN0Db + " dB", air(spec, modulation, ebN0Db, -1).receive(BURSTS));
    assertTrue(exact.lost() >= BURSTS / 50, "the SNR is too high to tell");
    assertTrue(own.lost() <= exact.lost() + Math.sqrt(exact.lost()), own + " for " + exact);
  }

  @ParameterizedTest
  @CsvSource({"qpsk, 4", "16qam, 7"})
  void aStrongPulseIsErased(String modulation, double ebN0Db) {
    LinkSpec spec = link(modulation, 512, 128, 0.01).with("interleaver", "random");
    Bursts air = air(spec, modulation, ebN0Db, 0.01);
    air.pulse = 10;
    Counts counts = printed(spec + " under a pulse", air.receive(BURSTS / 2));
    assertTrue(counts.lost() < BURSTS / 2 * 0.3, counts.toString());
  }

  @ParameterizedTest
  @CsvSource({"qpsk, 512, 64", "qpsk, 256, 64"})
  void aMillionSymbolsOfNoiseGiveNoPayload(String modulation, int payloadBits, int syncBits) {
    LinkSpec spec = link(modulation, payloadBits, syncBits, 0.01);
    float[] noise = air(spec, modulation, 0, 0).noise(1_000_000);
    Collector found = new Collector();
    FramingSettings.framer(spec).push(noise, 0, noise.length, found);
    System.out.println(spec + ": " + found.frames.size() + " frames in noise");
    Decoder decoder = spec.link().newDecoder();
    found.frames.forEach(
        frame -> assertNotEquals(Status.OK, Bursts.decode(decoder, frame).status()));
    assertTrue(found.frames.size() <= 120);
  }

  @Test
  void theSearchAllocatesNothing() {
    LinkSpec spec = link("qpsk", 512, 64, 0.01).withVectorEngine(VectorEngine.scalar());
    Bursts air = air(spec, "qpsk", 1.2, 0.01);
    Job[] jobs =
        Stream.generate(() -> new Job().inputSymbols(air.next().received(), 0, 544))
            .limit(30)
            .toArray(Job[]::new);
    Decoder decoder = spec.link().newDecoder();
    assertEquals(
        0, Allocation.leastBytes(6, () -> decoder.decode(jobs, jobs.length, Supervisor.NONE)));
    assertTrue(Stream.of(jobs).anyMatch(job -> job.extraAttempts() > 200));
  }
}
