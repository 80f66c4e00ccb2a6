package org.polarflip.link;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.polarflip.BadInputException;
import org.polarflip.cli.Main;
import org.polarflip.cli.config.ProfiledCommandLine;
import org.polarflip.code.Awgn;
import org.polarflip.code.Crc;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.Engine;
import org.polarflip.decode.ReferenceEngine;
import org.polarflip.decode.Scheme;
import org.polarflip.receiver.Link;
import org.polarflip.testing.Needs;
import org.polarflip.testing.Specs;
import org.polarflip.testing.TestData;

class LinkSpecTest {
  private static PolarCode code(String flags) {
    return Specs.of(flags).scheme().code();
  }

  @Test
  void noFlagsGiveThePapersCodeAndDecoder() {
    Link link = Specs.of("").link();
    assertEquals("(1024, 512) crc16", link.scheme().code().toString());
    assertArrayEquals(
        PolarCode.builder(1024, 512).build().infoPositions(), link.scheme().code().infoPositions());
    assertEquals(150, link.settings().attempts());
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
    assertTrue(CodeSettings.leavesDesignOpen(LinkSpec.DEFAULTS));
    for (String flags : List.of("--design-snr 2", "--preset gnuradio", "--preset nr-pbch")) {
      assertFalse(CodeSettings.leavesDesignOpen(Specs.of(flags)), flags);
    }
  }

  @Test
  void decoderFlagsReachTheSettings() {
    DecoderSettings settings =
        Specs.of("-T 9 --max-order 2 --alpha 0.3 --llr-scale 4 --guard off --polarity either")
            .link()
            .settings();
    assertEquals(List.of(9, 2), List.of(settings.attempts(), settings.maxOrder()));
    assertEquals(0.3, settings.alpha().orElseThrow());
    assertEquals(4, settings.llrScale().orElseThrow());
    assertTrue(settings.eitherPolarity() && !settings.guard());
    DecoderSettings scFlip = Specs.of("--decoder scflip").link().settings();
    assertEquals(Double.POSITIVE_INFINITY, scFlip.alpha().orElseThrow());
    assertEquals(1, scFlip.maxOrder());
    assertTrue(Specs.of("--decoder scl -L 4").link().engine().description().contains("4"));
    assertTrue(
        Specs.of("--engine reference --check-node exact")
            .link()
            .engine()
            .description()
            .contains("exact"));
  }

  @ParameterizedTest
  @CsvSource({
    "--crc none, 1",
    "--crc none --rescue off, 0",
    "--crc none --decoder scl, 1",
    "--decoder sc, 0",
    "--crc crc8, 15",
    "--crc crc8 -T 100, 100",
    "--preset nr-uci -K 12 -E 64, 3",
    "--preset nr-uci -K 20 -E 64, 127",
    "--preset nr-pdcch -K 39 -E 108, 15",
    "--preset nr-pdcch -K 39 -E 108 --rnti 0xFFFF, 150",
    "--preset nr-pbch, 150",
    "--rescue off, 50",
    "--engine reference, 50",
    "--max-order 2, 50"
  })
  void theDefaultTSuitsTheCheckBits(String flags, int attempts) {
    assertEquals(attempts, Specs.of(flags).link().settings().attempts());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "-N 1000 | use 512 or 1024",
        "-N 64 -K 60 | do not fit",
        "--preset 5g | nr-pbch",
        "--construction rm | ga, bec, 5g, pw",
        "--construction pw --design-snr 1 | --construction pw is the same at every SNR",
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
        assertThrows(BadInputException.class, () -> Specs.of(flags).link()).getMessage();
    assertTrue(message.contains(wayOut) && message.lines().count() == 1, message);
  }

  @Test
  void surprisingSettingsGetAWarning() {
    assertEquals("", warnings("--preset nr-pdcch -K 39 -E 432 --rnti 1 -T 400"));
    assertEquals("", warnings("--preset nr-uci -K 12 -E 64"));
    assertTrue(warnings("--crc none").contains("nothing checks a payload"));
    assertTrue(warnings("--preset nr-uci -K 12 -E 64 -T 50").contains("by chance"));
    assertTrue(warnings("--preset nr-pdcch -K 39 -E 432").contains("only 8 bits"));
    assertTrue(warnings("--preset nr-pdcch -K 39 -E 400 --rnti 1").contains("aggregation"));
  }

  private static String warnings(String flags) {
    return String.join("\n", LinkWarnings.of(Specs.of(flags)));
  }

  @Test
  void aPresetsValueMayBeRepeatedWithoutLosingTheRestOfIt() {
    assertArrayEquals(
        code("--preset gnuradio").infoPositions(),
        code("--preset gnuradio --construction bec").infoPositions());
    assertArrayEquals(
        code("").infoPositions(), code("--preset gnuradio --construction ga").infoPositions());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "-T 400 --alpha 0.3 | --decoder sc | --decoder sc --alpha 0.3",
        "-T 400 --alpha 0.3 | --decoder scflip | --decoder scflip -T 400",
        "--decoder scl -L 4 | --decoder dscflip | --decoder dscflip",
        "--engine reference --check-node exact | --engine vector | --engine vector",
        "--construction bec --design-snr 1 | --construction ga | --construction ga",
        "-N 256 -K 128 --crc crc8 | --preset gnuradio | --preset gnuradio -N 256 -K 128 --crc crc8",
        "-N 256 -K 128 --systematic -T 9 | --preset nr-pbch | --preset nr-pbch -T 9",
        "--preset nr-pdcch -K 39 -E 108 --rnti 1 | --preset paper | --preset paper -K 39",
        "--sync-word EB90 --qpsk --sync-skip 8 | --sync-tag a | --sync-tag a --sync-skip 8",
        "--sync-word EB90 --sync-skip 8 | --align search | --align search",
        "--align search | --sync-word EB90 | --sync-word EB90"
      })
  void aWeakerSourceKeepsWhatStillMakesSense(String weaker, String stronger, String expected) {
    assertEquals(Specs.of(expected), Specs.of(weaker).overriddenBy(Specs.of(stronger)).check());
  }

  @Test
  void aNamedLinkGivesWayToAFlagThatItTakesOver() {
    LinkSpec profile =
        Specs.of("-N 64 -K 20")
            .withLink("deep", Specs.of("-T 400"))
            .withLink("own", Specs.of("--decoder dscflip -T 7"));
    List<Link> links = profile.overriddenBy(Specs.of("--decoder sc")).links().known();
    assertEquals(List.of(0, 0, 7), links.stream().map(l -> l.settings().attempts()).toList());
  }

  @Test
  void aProgramOpensAPresetOrAProfileInTwoLines() {
    float[] frame = new float[864];
    LinkSpec cell = LinkSpec.ofPreset("nr-pbch").with("cell_id", 500);
    cell.scheme().newEncoder().encode(new byte[] {1, 2, 3, 4}, frame);
    assertArrayEquals(new byte[] {1, 2, 3, 4}, cell.link().newDecoder().decode(frame).payload());

    LinkSpec saved = LinkSpec.ofProfile(Path.of("src/test/resources/samples/profile-v1.toml"));
    byte[] payload =
        saved
            .link()
            .newDecoder()
            .decode(TestData.floats(TestData.capture("file-raw.f32")))
            .payload();
    assertEquals(
        TestData.lines(TestData.capture("file-raw.payloads.hex")).get(0),
        HexFormat.of().formatHex(payload));
    assertEquals(List.of("", "si"), saved.links().known().stream().map(Link::name).toList());
  }

  @Test
  void theLibraryRefusesAMistypedKeyButNoCommandsOwn(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("a.toml"), "constrution = 'bec'");
    for (Executable mistake :
        List.<Executable>of(
            () -> LinkSpec.ofProfile(file), () -> LinkSpec.DEFAULTS.with("constrution", "bec"))) {
      assertTrue(
          assertThrows(BadInputException.class, mistake).getMessage().contains("'construction'"));
    }
    String others =
        ((ProfiledCommandLine) Main.commandLine())
            .keysOfCommands().values().stream()
                .flatMap(Set::stream)
                .filter(key -> Topic.settingNamed(key).isEmpty())
                .distinct()
                .map(key -> key + " = 1\n")
                .collect(Collectors.joining());
    assertEquals(LinkSpec.DEFAULTS, LinkSpec.ofProfile(Files.writeString(file, others)));
  }

  @Test
  void aLinkMadeByHandHasTheSameDefaultT() {
    PolarCode code = PolarCode.builder(64, 20).crc(Crc.parse("crc8")).build();
    DecoderSettings usual = DecoderSettings.defaults();
    Engine engine = ReferenceEngine.minSum();
    assertEquals(15, new Link("", Scheme.of(code), usual, engine).settings().attempts());
    assertEquals(
        50, new Link("", Scheme.of(code), usual.withAttempts(50), engine).settings().attempts());
    Decoder decoder = engine.plan(code, usual.withGuard(false)).get();
    Random random = new Random(1);
    int most = 0;
    for (int i = 0; i < 20; i++) {
      float[] noise = new float[64];
      new Awgn(0).transmit(noise, 1, random);
      most = Math.max(most, decoder.decode(noise).extraAttempts());
    }
    assertEquals(15, most);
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
          Specs.of(flags).link().newDecoder().decode(frame).payload());
      byte[] bytes =
          Specs.of(flags + ",reflect,swap --lsb-first").link().newDecoder().decode(frame).payload();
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
