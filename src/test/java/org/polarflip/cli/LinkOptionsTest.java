package org.polarflip.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.polarflip.BadInputException;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.receiver.Link;
import org.polarflip.testing.Needs;
import org.polarflip.testing.TestData;
import picocli.CommandLine;

class LinkOptionsTest {
  private static LinkOptions options(String flags) {
    return LinkOptions.parse(flags.isEmpty() ? List.of() : List.of(flags.split(" ")));
  }

  private static PolarCode code(String flags) {
    return options(flags).schemeOptions.scheme().code();
  }

  @Test
  void noFlagsGiveThePapersCodeAndDecoder() {
    Link link = options("").link();
    assertEquals("(1024, 512) crc16", link.scheme().code().toString());
    assertArrayEquals(
        PolarCode.builder(1024, 512).build().infoPositions(), link.scheme().code().infoPositions());
    assertEquals(50, link.settings().attempts());
    assertTrue(link.settings().guard());
  }

  @Test
  void theGnuRadioPresetHasItsConventionsUnlessOverridden() {
    PolarCode code = code("--preset gnuradio -N 256 -K 128");
    assertArrayEquals(
        TestData.integers(TestData.capture("f32-plain.frozen.txt")), code.frozenPositions());
    assertTrue(code.bitReversed() && code.positiveIsOne());
    PolarCode overridden = code("--positive ZERO --preset gnuradio --systematic --lsb-first");
    assertTrue(overridden.bitReversed() && overridden.systematic() && overridden.lsbFirst());
    assertFalse(overridden.positiveIsOne());
  }

  @Test
  void aPositionFileGivesKUnlessTheFlagDoes() {
    String flags = "-N 256 --frozen-set " + TestData.capture("f32-plain.frozen.txt");
    assertEquals(128, code(flags).payloadBits());
    assertEquals(136, code(flags + " --crc crc8").payloadBits());
    assertThrows(BadInputException.class, () -> code(flags + " -K 100"));
  }

  @Test
  void theCodeFollowsTheSnrUnlessTheUserFixedIt() {
    SchemeOptions free = options("").schemeOptions;
    assertNotEquals(positionsAt(free, 0), positionsAt(free, 4));
    for (String flags : List.of("--design-snr 2", "--preset gnuradio", "--preset nr-pbch")) {
      SchemeOptions fixed = options(flags).schemeOptions;
      assertEquals(positionsAt(fixed, 0), positionsAt(fixed, 4), flags);
    }
  }

  private static String positionsAt(SchemeOptions options, double ebN0Db) {
    return Arrays.toString(options.schemeAt(ebN0Db).code().infoPositions());
  }

  @Test
  void decoderFlagsReachTheSettings() {
    DecoderSettings settings =
        options("-T 9 --max-order 2 --alpha 0.3 --llr-scale 4 --guard off --polarity either")
            .link()
            .settings();
    assertEquals(List.of(9, 2), List.of(settings.attempts(), settings.maxOrder()));
    assertEquals(0.3, settings.alpha().orElseThrow());
    assertEquals(4, settings.llrScale().orElseThrow());
    assertTrue(settings.eitherPolarity() && !settings.guard());
    DecoderSettings scFlip = options("--decoder scflip").link().settings();
    assertEquals(Double.POSITIVE_INFINITY, scFlip.alpha().orElseThrow());
    assertEquals(1, scFlip.maxOrder());
    assertTrue(options("--decoder scl -L 4").link().engine().description().contains("4"));
    assertTrue(
        options("--engine reference --check-node exact")
            .link()
            .engine()
            .description()
            .contains("exact"));
  }

  @ParameterizedTest
  @CsvSource({
    "--crc none, 0",
    "--crc none --decoder scl, 1",
    "--decoder sc, 0",
    "--crc crc8, 15",
    "--crc crc8 -T 100, 100",
    "--preset nr-uci -K 12 -E 64, 3",
    "--preset nr-uci -K 20 -E 64, 50",
    "--preset nr-pdcch -K 39 -E 108, 15",
    "--preset nr-pdcch -K 39 -E 108 --rnti 0xFFFF, 50",
    "--preset nr-pbch, 50"
  })
  void theDefaultTSuitsTheCheckBits(String flags, int attempts) {
    assertEquals(attempts, options(flags).link().settings().attempts());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "-N 1000 | use 512 or 1024",
        "-N 64 -K 60 | do not fit",
        "--preset 5g | nr-pbch",
        "--construction rm | ga, bec, 5g",
        "--construction 5g --design-snr 1 | leave out --design-snr",
        "--info-set a --frozen-set b | use one",
        "--alpha 0,3 | not a number",
        "--alpha NaN | not a number",
        "--llr-scale inf | out of range",
        "-T -1 | out of range",
        "--guard maybe | on, off",
        "--check-node exact | --engine reference",
        "--decoder sc -T 10 | contradicts",
        "--decoder scflip --alpha 0.3 | contradicts",
        "--decoder scl --max-order 2 | contradicts",
        "-L 8 | --decoder scl",
        "-E 864 | 5G presets",
        "--rnti 1 | --preset nr-pdcch",
        "--preset nr-uci -K 20 | -E",
        "--preset nr-pbch -N 864 | -E",
        "--preset nr-pbch -K 24 | K = 32",
        "--preset nr-pbch --systematic | the standard fixes it",
        "--preset nr-pbch --crc crc16 | the standard fixes it",
        "--preset nr-pbch --cell-id 1008 | 0 to 1007",
        "--preset nr-pbch --ssb-index 1 | --cell-id",
        "--preset nr-pbch --cell-id 1 --ssb-index 8 | --lmax",
        "--preset nr-pbch --lmax 5 | 4, 8 or 64",
        "--preset nr-pdcch -K 39 -E 108 --rnti 65536 | 0 to 65535",
        "--preset nr-pdcch -K 39 -E 108 --rnti 1,,2 | 0 to 65535",
        "--preset nr-pdcch -K 39 -E 108 --cell-id 5 | --scrambling-id",
        "--preset nr-pdcch -K 39 -E 108 --scrambling-rnti 5 | --scrambling-id"
      })
  void impossibleSettingsGetOneLineWithTheWayOut(String flags, String wayOut) {
    String message =
        assertThrows(BadInputException.class, () -> options(flags).link()).getMessage();
    assertTrue(message.contains(wayOut) && message.lines().count() == 1, message);
  }

  @Test
  void surprisingSettingsGetAWarning() {
    assertEquals("", warnings("--preset nr-pdcch -K 39 -E 432 --rnti 1 -T 400"));
    assertEquals("", warnings("--preset nr-uci -K 12 -E 64"));
    assertTrue(warnings("--crc none").contains("nothing to steer by"));
    assertTrue(warnings("--preset nr-uci -K 12 -E 64 -T 50").contains("by chance"));
    assertTrue(warnings("--preset nr-pdcch -K 39 -E 432").contains("only 8 bits"));
    assertTrue(warnings("--preset nr-pdcch -K 39 -E 400 --rnti 1").contains("aggregation"));
  }

  private static String warnings(String flags) {
    LinkOptions options = new LinkOptions();
    StringWriter err = new StringWriter();
    new CommandLine(options).setErr(new PrintWriter(err)).parseArgs(flags.split(" "));
    options.links();
    return err.toString();
  }

  @Test
  void givenFlagsAreWrittenSoThatTheyReadBack() {
    List<String> flags =
        options("--rnti 1,2 -K 39 -T 7 --preset nr-pdcch --systematic=false").flags();
    assertEquals(
        List.of("--preset=nr-pdcch", "-K=39", "--systematic=false", "--rnti=1,2", "-T=7").stream()
            .sorted()
            .toList(),
        flags.stream().sorted().toList());
    assertEquals(flags, LinkOptions.parse(flags).flags());
  }

  @Test
  void rattlegramDecodesWithGeneralFlags(@TempDir Path folder) throws IOException {
    List<String[]> rows = TestData.rows(Needs.shared("recordings/rattlegram.tsv"));
    assertEquals(2, rows.size());
    for (String[] row : rows) {
      Path mask = Files.writeString(folder.resolve("mask.txt"), row[3]);
      float[] frame = TestData.floats(Needs.shared("recordings/" + row[0]));
      String flags = "-N 2048 -K 680 --systematic --info-set " + mask + " --crc 32,0x05ec76f1";
      assertArrayEquals(
          TestData.packed(row[4].substring(0, 680)),
          options(flags).link().newDecoder().decode(frame).payload());
      byte[] bytes =
          options(flags + ",reflect,swap --lsb-first").link().newDecoder().decode(frame).payload();
      assertEquals("test1", unwhitened(bytes).replace("\0", ""));
    }
  }

  /** Rattlegram adds the low bytes of Marsaglia's xorshift32 to its text. */
  private static String unwhitened(byte[] bytes) {
    int state = (int) 2463534242L;
    for (int i = 0; i < bytes.length; i++) {
      state ^= state << 13;
      state ^= state >>> 17;
      state ^= state << 5;
      bytes[i] ^= (byte) state;
    }
    return new String(bytes, StandardCharsets.US_ASCII);
  }
}
