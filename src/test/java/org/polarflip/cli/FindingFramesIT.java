package org.polarflip.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.polarflip.BadInputException;
import org.polarflip.frame.BoundarySearch;
import org.polarflip.frame.FrameTester;
import org.polarflip.frame.Framer;
import org.polarflip.frame.SampleType;
import org.polarflip.frame.SoftFrame;
import org.polarflip.link.FramingSettings;
import org.polarflip.link.LinkSpec;
import org.polarflip.link.LinkTester;
import org.polarflip.receiver.Link;
import org.polarflip.testing.Collector;
import org.polarflip.testing.NoisyFrames;
import org.polarflip.testing.Specs;
import org.polarflip.testing.TestData;

/** Sync words and the markerless search, with real decoders behind them. */
class FindingFramesIT {
  private static final String WORD = "034776C7272895B0";
  private static final int N = 256;
  private static final LinkSpec SPEC = Specs.of("-N 256 -K 128");
  private static final Link LINK = SPEC.link();

  private static Framer framer(LinkSpec link, String flags) {
    return FramingSettings.framer(FramingSettings.live(link.overriddenBy(Specs.of(flags))));
  }

  private static Collector cut(Framer framer, float[] values) {
    Collector out = new Collector();
    framer.push(values, 0, values.length, out);
    framer.end(out);
    return out;
  }

  /** Builds a stream of symbols of amplitude 1, and keeps the payloads in it. */
  private static final class Air {
    final List<String> payloads = new ArrayList<>();
    final SplittableRandom random;
    final NoisyFrames frames;
    final double variance;
    float[] values = {};

    Air(Link link, double ebN0Db, long seed) {
      double rate = (double) link.scheme().payloadBits() / link.scheme().frameLength();
      random = new SplittableRandom(seed);
      frames = new NoisyFrames(link.scheme(), ebN0Db, seed + 1);
      variance = 1 / (2 * rate * Math.pow(10, ebN0Db / 10));
    }

    Air frames(int count) {
      for (int i = 0; i < count; i++) {
        NoisyFrames.Frame frame = frames.next();
        payloads.add(HexFormat.of().formatHex(frame.payload()));
        int at = grow(frame.llrs().length);
        for (float llr : frame.llrs()) {
          values[at++] = (float) (llr * variance / 2);
        }
      }
      return this;
    }

    Air noise(int count) {
      for (int at = grow(count); at < values.length; at++) {
        values[at] = (float) random.nextGaussian(0, Math.sqrt(variance));
      }
      return this;
    }

    Air word(String hex) {
      int at = values.length;
      noise(4 * hex.length());
      for (int i = 0; i < 4 * hex.length(); i++) {
        values[at + i] += 1 - 2 * (Character.digit(hex.charAt(i / 4), 16) >> (3 - i % 4) & 1);
      }
      return this;
    }

    /** Multiplies the last values, as I + jQ, by j so many times. */
    Air turn(int count, int quarters) {
      for (int i = values.length - count; i < values.length; i += 2) {
        for (int turn = 0; turn < quarters; turn++) {
          float inPhase = values[i];
          values[i] = -values[i + 1];
          values[i + 1] = inPhase;
        }
      }
      return this;
    }

    /** Adds values, or with a negative count takes the last ones away. */
    int grow(int count) {
      values = Arrays.copyOf(values, values.length + count);
      return values.length - count;
    }

    float[] from(int start) {
      return Arrays.copyOfRange(values, start, values.length);
    }
  }

  @ParameterizedTest
  @CsvSource({"ota-3p5db, 30", "ota-3p5db-inverted, 30", "ota-3db-slips, 13"})
  void radioCapturesGiveTheirFramesAndNoWrongOne(String name, int atLeast) {
    LinkSpec spec =
        LinkSpec.ofPreset("gnuradio").with("frozen-set", TestData.capture(name + ".frozen.txt"));
    Link link = spec.link();
    Collector out =
        cut(framer(spec, "--sync-word " + WORD), TestData.floats(TestData.capture(name + ".f32")));

    assertEquals(
        TestData.rows(TestData.capture(name + ".frames.tsv")).stream()
            .map(row -> row[0] + (row[1].equals("+1") ? " 0" : " 180"))
            .toList(),
        out.frames.stream().map(f -> f.streamOffset() + " " + f.rotationDegrees()).toList());
    List<String> payloads = out.payloads(link.newDecoder());
    assertTrue(payloads.size() >= atLeast, payloads.size() + " frames");
    assertTrue(TestData.lines(TestData.capture(name + ".payloads.hex")).containsAll(payloads));
  }

  @ParameterizedTest
  @ValueSource(strings = {"EB90", "1ACFFC1D", WORD, WORD + "9D1C4A7E33B8F052"})
  void burstsAreFoundInAllFourRotationsAtAnyOffset(String word) {
    Air air = new Air(LINK, 6, 3);
    for (int i = 0; i < 24; i++) {
      air.noise(air.random.nextInt(700)).word(word).frames(1).turn(4 * word.length() + N, i % 4);
    }
    Collector out = cut(framer(SPEC, "--qpsk --sync-word " + word), air.values);
    assertEquals(air.payloads, out.payloads(LINK.newDecoder()));
    if (word.length() >= WORD.length()) {
      assertEquals(
          LongStream.range(0, 24).mapToObj(i -> (int) (i % 4 * 90)).toList(),
          out.frames.stream().map(SoftFrame::rotationDegrees).toList());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"--qpsk", "--complex iq", "--complex q-i"})
  void mirroredBurstsAreFoundInAllFourRotations(String flags) {
    Air air = new Air(LINK, 6, 5);
    for (int i = 0; i < 8; i++) {
      air.noise(2 * air.random.nextInt(300)).word("1ACFFC1D").frames(1).turn(32 + N, i % 4);
    }
    for (int q = 1; q < air.values.length; q += 2) {
      air.values[q] = -air.values[q];
    }
    String word = flags + " --sync-word 1ACFFC1D";
    Collector out = cut(framer(SPEC, word), air.values);
    assertEquals(air.payloads, out.payloads(LINK.newDecoder()));
    assertTrue(out.notices.containsKey("mirrored"));
    Collector unmirrored = cut(framer(SPEC, word + " --sync-mirror off"), air.values);
    assertEquals(List.of(), unmirrored.payloads(LINK.newDecoder()));
  }

  @Test
  void aFalseHitDoesNotSwallowTheFrameBehindIt() {
    Air air = new Air(LINK, 6, 4);
    for (int distance : new int[] {0, 1, 100, N - 65, N - 1}) {
      air.word(WORD).noise(distance).word(WORD).frames(1);
    }
    Collector out = cut(framer(SPEC, "--sync-word " + WORD), air.values);
    assertEquals(air.payloads, out.payloads(LINK.newDecoder()));
  }

  @Test
  void chanceHitsOfAShortWordInsideGoodFramesAreNotFrames() {
    Air air = new Air(LINK, 7, 5);
    for (int i = 0; i < 100; i++) {
      air.word("EB90").noise(8).frames(1);
    }
    Collector out = cut(framer(SPEC, "--sync-word EB90 --sync-skip 8"), air.values);
    assertEquals(air.payloads, out.payloads(LINK.newDecoder()));
    assertTrue(out.frames.size() < 115, out.frames.size() + " frames, of about 400 hits");
  }

  @ParameterizedTest
  @ValueSource(floats = {Float.NaN, Float.POSITIVE_INFINITY, Float.NEGATIVE_INFINITY})
  void aBadValueInOrBeforeTheWordCostsNoFrame(float bad) {
    Air air = new Air(LINK, 6, 6).noise(50).word(WORD).frames(1).word(WORD).frames(1);
    air.values[10] = 1e30f;
    air.values[20] = bad;
    air.values[60] = bad;
    Collector out = cut(framer(SPEC, "--sync-word " + WORD), air.values);
    assertEquals(air.payloads, out.payloads(LINK.newDecoder()));
  }

  @Test
  void aStreamThatEndsAfterAWordSaysHowMuchIsLeft() {
    Air air = new Air(LINK, 6, 7).word(WORD).frames(1).noise(30).word(WORD).frames(1);
    Framer framer = framer(SPEC, "--sync-word " + WORD);
    Collector out = new Collector();
    framer.push(air.values, 0, air.values.length - 56, out);
    assertEquals(200, framer.end(out));
    assertEquals(1, out.frames.size());
  }

  @ParameterizedTest
  @CsvSource({
    "-N=256 -K=128, 1",
    "-N=256 -K=128, 128",
    "-N=256 -K=128 --preset=gnuradio, 255",
    "-N=1024 -K=512, 333",
    "-N=64 -K=24 --crc=crc8, 17",
    "--preset=nr-pbch, 500"
  })
  void joiningInMidFrameLosesNoWholeFrame(String flags, int missed) {
    LinkSpec spec = Specs.of(flags);
    Link link = spec.link();
    Air air = new Air(link, 7, 8).frames(20);
    Collector out = cut(framer(spec, ""), air.from(missed));
    List<String> payloads = out.payloads(link.newDecoder());
    assertEquals(air.payloads.subList(1, 20), payloads);
    assertTrue(out.notices.containsKey("boundary"));
  }

  @ParameterizedTest
  @CsvSource({"10, 1", "10, -1", "10, 77", "1500, -3"})
  void afterASlipEveryWholeFrameComesOnceAndInOrder(int before, int slip) {
    Air air = new Air(LINK, 7, 9).frames(before);
    if (slip > 0) {
      air.noise(slip);
    } else {
      air.grow(slip);
    }
    Collector out = cut(framer(SPEC, ""), air.frames(30).values);
    List<String> payloads = out.payloads(LINK.newDecoder());
    // The frame that lost its end may or may not decode.
    payloads.remove(air.payloads.remove(before - 1));
    assertEquals(air.payloads, payloads);
    assertTrue(out.notices.containsKey("slip"));
  }

  @ParameterizedTest
  @ValueSource(doubles = {-20, 0, 1.5})
  void anAlignedStreamKeepsItsBoundaryHoweverNoisy(double ebN0Db) {
    Collector out = cut(framer(SPEC, ""), new Air(LINK, ebN0Db, 10).frames(300).values);
    assertEquals(LongStream.range(0, 300).mapToObj(i -> i * N).toList(), out.offsets());
  }

  @Test
  void aSignalIsFoundSoonAfterLongNoise() {
    LinkSpec spec = LinkSpec.DEFAULTS;
    Link link = spec.link();
    Air air = new Air(link, 4, 11).noise(300 * 1024 + 123).frames(6);
    assertEquals(air.payloads, cut(framer(spec, ""), air.values).payloads(link.newDecoder()));
  }

  @Test
  void aStreamThatNeverDecodesCostsABoundedNumberOfTrials() {
    long[] trials = {0};
    FrameTester failing =
        new FrameTester() {
          @Override
          public int frameLength() {
            return N;
          }

          @Override
          public double checkBits() {
            return 16;
          }

          @Override
          public void test(float[] values, int[] offsets, int count, Verdict[] verdicts) {
            trials[0] += count;
            Arrays.fill(verdicts, 0, count, Verdict.FAIL);
          }
        };
    assertEquals(5000, cut(Framer.searching(failing), new float[5000 * N]).frames.size());
    assertTrue(trials[0] <= 8 * N + 9 * 5000, trials[0] + " trials");
  }

  @Test
  void theSearchAlsoServesAnArray() {
    float[] values = new Air(LINK, 6, 12).frames(5).from(56);
    BoundarySearch search = new BoundarySearch(new LinkTester(SPEC));
    assertEquals(OptionalInt.of(200), search.find(values, 0, values.length, N));
    assertEquals(OptionalInt.empty(), search.find(values, 0, values.length, 200));
  }

  @Property(tries = 24, seed = "1", shrinking = ShrinkingMode.OFF)
  void framesDoNotDependOnMessageBoundaries(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    String flags =
        List.of(
                "",
                "--align FIXED",
                "--sync-tag a",
                "--sync-word EB90",
                "--qpsk --sync-word " + WORD)
            .get(random.nextInt(5));
    Air air = new Air(LINK, 3, seed);
    while (air.values.length < 40_000) {
      air.noise(random.nextInt(300)).word(random.nextBoolean() ? WORD : "EB90").frames(9);
    }
    byte[] bytes = new byte[air.values.length * Float.BYTES];
    SampleType.F32.write(air.values, 0, air.values.length, bytes, 0);
    long[] tags = random.longs(60, 0, air.values.length).sorted().toArray();

    List<List<String>> runs = new ArrayList<>();
    for (int most : new int[] {Integer.MAX_VALUE, 40_000, 50}) {
      Framer framer = framer(SPEC, flags);
      Collector out = new Collector();
      int tag = 0;
      for (int at = 0, step; at < bytes.length; at += step) {
        step = Math.min(bytes.length - at, random.nextInt(most));
        for (; tag < tags.length && tags[tag] * Float.BYTES < at + step; tag++) {
          framer.tag(tags[tag], tag % 3 == 0 ? "a" : "b", (long) tag);
        }
        framer.push(SampleType.F32, bytes, at, step, out);
      }
      runs.add(out.fingerprints());
    }
    assertTrue(runs.get(0).size() > 2);
    assertEquals(runs.get(0), runs.get(1));
    assertEquals(runs.get(0), runs.get(2));
  }

  @ParameterizedTest
  @CsvSource({
    "--sync-word EB90 --sync-tag a, only one",
    "--qpsk, add --sync-word",
    "--sync-skip 4, add --sync-word",
    "--sync-tag a --sync-skip -1, out of range",
    "--sync-tag a --align SEARCH, no marker",
    "--sync-word EB90 --sync-threshold 60, out of range",
    "--sync-word EB90 --qpsk --sync-skip 3, even",
    "--format c64, complex"
  })
  void flagsThatCannotWorkAreRefused(String flags, String hint) {
    String message = assertThrows(BadInputException.class, () -> framer(SPEC, flags)).getMessage();
    assertTrue(message.contains(hint), message);
  }
}
