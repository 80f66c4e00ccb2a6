package org.polarflip.link;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.polarflip.chain.BitSequences;
import org.polarflip.chain.Interleaver;
import org.polarflip.code.Construction;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.PlainScheme;
import org.polarflip.decode.guard.OperatingPoint;
import org.polarflip.testing.CommandRun;
import org.polarflip.testing.Specs;
import org.polarflip.testing.TestData;

/** In the flags, @ is the folder of the files below. */
class ChainSettingsTest {
  @TempDir Path folder;

  @BeforeEach
  void writeFiles() throws IOException {
    write("map", IntStream.range(0, 64).map(i -> 5 * i % 64));
    write("from-one", IntStream.rangeClosed(1, 64));
    write("few", IntStream.range(0, 64).map(i -> i % 20));
    write("info", IntStream.range(32, 64));
    write("mask", IntStream.range(0, 64).map(i -> i / 32));
    write("bits", IntStream.range(0, 64).map(i -> i % 3 % 2));
    write("values", IntStream.range(0, 32).map(i -> i % 5 % 2));
    write("signs", IntStream.range(0, 64).map(i -> 1 - 2 * (i % 2)));
  }

  private void write(String name, IntStream numbers) throws IOException {
    Files.write(folder.resolve(name), numbers.mapToObj(Integer::toString).toList());
  }

  private String inFolder(String flags) {
    return flags.replace("@", folder + "/");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          -N 32 -K 8 --position-map @map                     | out of range
          -N 64 -K 8 --position-map @from-one                | subtract 1
          -N 64 -K 8 --position-map @map -E 60               | holds 64 indices, but -E is 60
          -N 64 -K 8 --position-map @few                     | only 20 of the N = 64
          -N 64 -K 8 --position-map @map --interleaver random | give only one
          -N 64 -K 16 --info-set @info -E 56 --shorten last  | does not fix
          -N 64 --info-set @info -E 56 --shorten last        | give -K 8
          -N 64 -K 32 --puncture 1000                        | fewer than K = 32
          -N 64 -K 32 --puncture 0                           | only 0 of
          -N 64 -K 32 -E 40 --shorten last                   | fewer than K = 32
          -N 64 -K 8 --puncture 1110 -E 50                   | leaves 48
          -N 64 -K 8 --puncture middle                       | use first, last
          -N 64 -K 8 --shorten last                          | give -E
          -N 64 -K 8 -E 80 --puncture first                  | at most N = 64
          -N 64 -K 8 -E 50 --puncture first --shorten last   | give only one
          -N 64 -K 8 -E 50                                   | say which bits
          -N 64 -K 8 -E 0                                    | out of range
          -N 64 -K 8 --interleaver xorshift:1,1,1            | repeats after
          -N 64 -K 8 --interleaver block                     | is unknown
          -N 64 -K 8 --scrambler ccsd                        | no sequence and no file
          -N 64 -K 8 --scrambler 0xa9,0xff                   | top term
          -N 64 -K 8 --scrambler @values                     | holds 32 bits, but --scrambler needs 64
          -N 64 -K 8 --whitening @signs                      | neither bits nor bytes
          -N 64 -K 8 --frozen-values @values                 | 40 frozen positions
          -N 64 -K 8 --frozen-values @bits                   | where the payload stands
          -N 64 -K 8 --frozen-values @map                    | more than zeros and ones
          -N 64 -K 8 --fill-order listed                     | needs a list
          -N 64 --info-set @mask --fill-order listed         | in no order
          --preset rattlegram -K 800                         | --info-set
          --preset nr-pbch --scrambler ccsds                 | the standard fixes it
          --preset nr-pbch -E 512 --cell-id 1 --ssb-index 0  | descrambled already
          --rate-recovered                                   | 5G presets
          """)
  void badInputGetsOneLine(String flags, String cause) {
    CommandRun.of("construct " + inFolder(flags)).refusedWith(cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          -E 6 --shorten last                                 | [0, 1, 2, 3, 4, 5]
          -E 6 --puncture first                               | [2, 3, 4, 5, 6, 7]
          --puncture 1101                                     | [0, 1, 3, 4, 5, 7]
          -E 10                                               | [0, 1, 2, 3, 4, 5, 6, 7, 0, 1]
          --interleaver xorshift:1,1,1                        | [0, 6, 5, 4, 2, 7, 3, 1]
          --interleaver xorshift:1,1,1 -E 6 --shorten last    | [0, 5, 4, 2, 3, 1]
          --interleaver xorshift:1,1,1 -E 6 --puncture last   | [0, 6, 5, 4, 2, 7]
          """)
  void theRulesGiveTheseMaps(String flags, String map) {
    String printed = CommandRun.of("construct -N 8 -K 2 --crc none --map --as list " + flags).out();
    assertEquals(map, printed.strip());
  }

  /** Worked out apart from this code, from the manual's description and the standard's bytes. */
  @Test
  void theSequencesNeverChange() {
    assertArrayEquals(
        new int[] {2, 11, 10, 6, 7, 13, 14, 0, 12, 5, 15, 9, 3, 8, 4, 1},
        Interleaver.parse("random").permutation(16));
    assertArrayEquals(
        new byte[] {-1, 0x48, 0x0E, (byte) 0xC0, (byte) 0x9A}, packed(BitSequences.ccsds(40)));
    // Marsaglia's generator starts with 723471715, which ends in 0x63.
    assertArrayEquals(new byte[] {0x63}, packed(BitSequences.xorshift32(8)));
  }

  private static byte[] packed(int[] bits) {
    return TestData.packed(Arrays.toString(bits).replaceAll("\\D", ""));
  }

  @Test
  void gaussianApproximationDesignsForTheMap() {
    LinkSpec punctured = Specs.of("-N 256 -K 96 -E 160 --puncture first");
    LinkSpec blind = punctured.with("info-set", Construction.GA.positions(256, 96, 16, 2.5));
    int[] upperHalfThrice = IntStream.range(0, 512).map(i -> i < 256 ? i : 128 + i % 128).toArray();
    LinkSpec repeated = Specs.of("-N 256 -K 96").with("position-map", upperHalfThrice);
    assertTrue(waterfallDb(repeated) + 0.3 < waterfallDb(repeated.with("construction", "5g")));
    assertEquals(List.of(), LinkWarnings.of(punctured));
    assertTrue(LinkWarnings.of(blind).toString().contains("erase"));
    assertTrue(LinkWarnings.of(Specs.of("-N 64 -K 8 --puncture 110")).toString().contains("anew"));
  }

  private static double waterfallDb(LinkSpec spec) {
    return OperatingPoint.waterfall(spec.scheme().code()).esN0Db();
  }

  @Test
  void anOrderOrAMaskMayHoldTheShortenedPositions() {
    LinkSpec shortened = Specs.of("-N 64 -K 8 -E 56 --shorten last");
    assertArrayEquals(
        shortened.with("construction", "5g").scheme().code().infoPositions(),
        shortened.with("info-set", Construction.nrSequence(128)).scheme().code().infoPositions());
    PolarCode code = shortened.with("info-set", folder.resolve("mask")).scheme().code();
    assertArrayEquals(IntStream.range(32, 56).toArray(), code.infoPositions());
    assertEquals(PolarCode.SHORTENED, code.copies(56));
  }

  @Test
  void settingsThatChangeNothingCostNothing() {
    LinkSpec spec = Specs.of("--preset gnuradio -E 1024 --puncture 11 --scrambler none");
    assertEquals(PlainScheme.class, spec.scheme().getClass());
  }

  @Test
  void aPlainPresetKeepsTheFrameLengthOfAPlainLink() {
    assertEquals(2048, Specs.of("-E 2048").with("preset", "gnuradio").scheme().frameLength());
  }

  @Test
  void filesTravelInARecordingAndAreNeverWritten() throws IOException {
    String link =
        inFolder(
            "-N 64 -K 16 --position-map @map --scrambler @bits --whitening @mask --frozen-values @values");
    for (String name : List.of("map", "bits", "mask", "values")) {
      CommandRun.of("transmit " + link + inFolder(" --out @" + name)).refusedWith(name);
    }
    LinkSpec spec = Specs.of(link);
    String recorded = RecordedSpec.write(spec).toString();
    assertTrue(!recorded.contains(folder.toString()), recorded);
    LinkSpec replayed = RecordedSpec.read(RecordedSpec.write(spec));
    assertEquals(spec, replayed);
    assertTrue(replayed.files().isEmpty());
  }
}
