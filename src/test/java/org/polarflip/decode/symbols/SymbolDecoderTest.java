package org.polarflip.decode.symbols;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.polarflip.BadInputException;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.Job;
import org.polarflip.decode.RescuedBy;
import org.polarflip.decode.Status;
import org.polarflip.decode.Supervisor;
import org.polarflip.link.LinkSpec;
import org.polarflip.testing.Bursts;
import org.polarflip.testing.Bursts.Burst;
import org.polarflip.testing.Points;
import org.polarflip.testing.Specs;

/** What a decoder of symbols promises for single frames. {@code CarrierRatesIT} counts errors. */
class SymbolDecoderTest {
  private static final String SEARCH = " --carrier search --sync-word 5364CF94C04B7E52";
  private static final String QPSK = "-N 256 -K 64 --modulation qpsk" + SEARCH;

  private static Job job(float[] symbols) {
    return new Job().inputSymbols(symbols, 0, symbols.length / 2);
  }

  private static Job decode(Decoder decoder, float[] symbols) {
    Job job = job(symbols);
    decoder.decode(new Job[] {job}, 1, Supervisor.NONE);
    return job;
  }

  /** Frames so weak that the first estimate often fails, and some are lost. */
  private static Job[] weakFrames(LinkSpec spec) {
    Bursts air = new Bursts(spec, Points.named("qpsk"), 1, 1);
    return Stream.generate(() -> job(air.next().received())).limit(40).toArray(Job[]::new);
  }

  private static List<String> outcomes(Job... jobs) {
    return Stream.of(jobs)
        .map(
            j ->
                j.status()
                    + " "
                    + j.extraAttempts()
                    + j.carrierOffset()
                    + Arrays.toString(j.payload()))
        .toList();
  }

  @ParameterizedTest
  @CsvSource({
    "qpsk, -N 256 -K 128 --preset gnuradio --positive zero",
    "8psk, -N 256 -K 100 --shorten last -E 200 --positive one",
    "16qam, -N 256 -K 128 --whitening ccsds --scrambler ccsds",
    "64qam, -N 256 -K 128 --engine reference",
    "bpsk, -N 256 -K 128 --crc none",
    "qpsk, --preset nr-pdcch -K 40 -E 216 --rnti 17",
    "16qam, --preset nr-uci -K 100 -E 240"
  })
  void offsetAndSnrAreReportedOnAnyChain(String modulation, String code) {
    LinkSpec spec = Specs.of(code + " --modulation " + modulation + SEARCH);
    Bursts air = new Bursts(spec, Points.named(modulation), 18, 1);
    Decoder decoder = spec.link().newDecoder();
    double rateDb =
        10 * Math.log10(1.0 * spec.scheme().payloadBits() / spec.scheme().frameLength());
    for (int i = 0; i < 5; i++) {
      Burst burst = air.next();
      Job job = decode(decoder, burst.received());
      assertArrayEquals(burst.payload(), job.payload());
      assertEquals(burst.offset(), job.carrierOffset(), 3e-4);
      assertEquals(18, job.esN0Db() - rateDb, 2);
    }
  }

  /** At these SNRs the symbols alone hardly show theirs. */
  @ParameterizedTest
  @CsvSource({"8psk, 5", "16qam, 6", "64qam, 9", "256qam, 12", "256qam, 40"})
  void theSnrIsMeasuredAgainstTheCodeWord(String modulation, double ebN0Db) {
    LinkSpec spec = Specs.of("--interleaver random --modulation " + modulation + SEARCH);
    Bursts air = new Bursts(spec, Points.named(modulation), ebN0Db, 1);
    Decoder decoder = spec.link().newDecoder();
    double mean =
        Stream.generate(() -> decode(decoder, air.next().received()))
            .limit(10)
            .mapToDouble(Job::esN0Db)
            .average()
            .orElseThrow();
    assertEquals(ebN0Db + 10 * Math.log10(0.5), mean, 0.3);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", " --rescue off"})
  void aFrameMayComeWithoutItsSyncWord(String flags) {
    LinkSpec spec = Specs.of(QPSK + flags);
    Bursts air = new Bursts(spec, Points.named("qpsk"), 10, 1);
    Decoder decoder = spec.link().newDecoder();
    for (int i = 0; i < 12; i++) {
      Burst burst = air.next();
      float[] data = Arrays.copyOfRange(burst.received(), 64, burst.received().length);
      Job job = decode(decoder, data);
      assertArrayEquals(burst.payload(), job.payload());
      assertEquals(RescuedBy.NOTHING, job.rescuedBy());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"16qam", "64qam", "256qam"})
  void unscrambledTextThatFavoursSomePointsDecodes(String modulation) {
    LinkSpec spec = Specs.of("-N 256 -K 128 --modulation " + modulation);
    Bursts air = new Bursts(spec, Points.named(modulation), 30, 1);
    air.maxOffset = -1;
    Decoder decoder = spec.link().newDecoder();
    for (int letter = 'a'; letter <= 'z'; letter++) {
      byte[] payload = new byte[16];
      payload[0] = (byte) letter;
      Job job = decode(decoder, air.send(payload).received());
      assertArrayEquals(payload, job.payload(), "" + (char) letter);
      assertTrue(Double.isNaN(job.carrierOffset()));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 7, 100, 450})
  void hypothesesArePaidFromT(int attempts) {
    LinkSpec spec = Specs.of(QPSK + " -T " + attempts);
    Job[] jobs = weakFrames(spec);
    spec.link().newDecoder().decode(jobs, jobs.length, Supervisor.NONE);
    int most = Stream.of(jobs).mapToInt(Job::extraAttempts).max().orElseThrow();
    assertTrue(most <= attempts && most >= attempts / 2, "at most " + most);
    assertEquals(
        attempts > 1, Stream.of(jobs).anyMatch(job -> job.rescuedBy() == RescuedBy.CARRIER));
  }

  @Test
  void aResultDoesNotDependOnTheFramesBesideIt() {
    LinkSpec spec = Specs.of(QPSK);
    Job[] together = weakFrames(spec);
    List<Job> finished = new ArrayList<>();
    spec.link()
        .newDecoder()
        .decode(
            together,
            together.length,
            new Supervisor() {
              @Override
              public boolean mayContinue(Job job) {
                return List.of(together).contains(job);
              }

              @Override
              public void finished(Job job) {
                finished.add(job);
              }
            });
    assertTrue(finished.size() == together.length && finished.containsAll(List.of(together)));

    Job[] alone = weakFrames(spec);
    Decoder decoder = spec.link().newDecoder();
    for (int i = alone.length - 1; i >= 0; i--) {
      decoder.decode(new Job[] {alone[i]}, 1, Supervisor.NONE);
    }
    assertEquals(outcomes(alone), outcomes(together));
  }

  @Test
  void aFrameThatIsDeniedItsHypothesesIsLate() {
    LinkSpec spec = Specs.of(QPSK);
    Job[] jobs = weakFrames(spec);
    spec.link().newDecoder().decode(jobs, jobs.length, job -> false);
    assertEquals(
        List.of(Status.OK, Status.DEADLINE),
        Stream.of(jobs).map(Job::status).distinct().sorted().toList());
    assertTrue(Stream.of(jobs).allMatch(job -> job.extraAttempts() == 0));
  }

  @ParameterizedTest
  @ValueSource(strings = {"qpsk", "16qam"})
  void brokenSymbolsAreErasedAndCounted(String modulation) {
    LinkSpec spec = Specs.of("-N 256 -K 64 --modulation " + modulation + SEARCH);
    Burst burst = new Bursts(spec, Points.named(modulation), 12, 1).next();
    burst.received()[3] = Float.NaN;
    burst.received()[100] = Float.NEGATIVE_INFINITY;
    burst.received()[120] = 3e38f;
    Job job = decode(spec.link().newDecoder(), burst.received());
    assertArrayEquals(burst.payload(), job.payload());
    assertEquals(List.of(1, 1), List.of(job.nanValues(), job.infiniteValues()));
  }

  @ParameterizedTest
  @ValueSource(strings = {"bpsk", "qpsk", "8psk", "16qam", "256qam"})
  void silenceAndTonesGiveNoPayload(String modulation) {
    LinkSpec spec =
        Specs.of("-N 256 -K 96 --scrambler ccsds --carrier search --modulation " + modulation);
    Decoder decoder = spec.link().newDecoder();
    float[] symbols = new float[2 * spec.link().modulation().symbolsFor(256)];
    assertEquals(Status.NO_SIGNAL, decode(decoder, symbols).status());
    for (double cycles : new double[] {0, 0.004, 0.25, 0.5}) {
      for (int i = 0; i < symbols.length; i++) {
        symbols[i] = (float) Math.cos(2 * Math.PI * (cycles * (i / 2) - i % 2 / 4.0));
      }
      assertNotEquals(Status.OK, decode(decoder, symbols).status(), "at " + cycles);
    }
  }

  @Test
  void symbolsNeedAModulationAndTheirLength() {
    float[] symbols = new float[512];
    assertThrows(
        IllegalArgumentException.class,
        () -> decode(Specs.of("-N 256 -K 64").link().newDecoder(), symbols));
    assertThrows(
        IllegalArgumentException.class, () -> decode(Specs.of(QPSK).link().newDecoder(), symbols));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --max-offset 0.02                                     | add --carrier search
          --carrier search --max-offset 0.2                     | over the symbol rate
          --carrier search --crc none                           | needs a sync word or a CRC
          --modulation 16qam --complex real                     | contradicts --complex real
          --modulation 16qam --sync-word 1ACFFC1D --sync-skip 3 | no whole number of symbols
          """)
  void settingsThatCannotWorkAreRefused(String flags, String cause) {
    String message =
        assertThrows(BadInputException.class, () -> Specs.of(flags).link()).getMessage();
    assertTrue(message.contains(cause), message);
  }
}
