package org.polarflip.io.read;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.polarflip.BadInputException;
import org.polarflip.frame.ComplexParts;
import org.polarflip.frame.Framer;
import org.polarflip.frame.SampleType;
import org.polarflip.link.LinkSpec;
import org.polarflip.link.positions.PositionFile;
import org.polarflip.testing.Collector;
import org.polarflip.testing.CommandRun;
import org.polarflip.testing.TestData;

/** Files as other programs write them. The containers were saved by SciPy and NumPy. */
class OrdinaryFilesIT {
  private static final Path INPUTS = Path.of("src/test/resources/inputs");

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "containers/llr.mat, --construction 5g",
    "containers/llr.npz, --construction 5g",
    "fpga-text/llr_bin.txt, --construction 5g",
    "fpga-text/llr_hex.mem, --construction 5g",
    "fpga-text/llr_hex.mem, --construction 5g --format i8",
    "log-dumps/pairs.txt, --construction 5g",
    "log-dumps/oai_cplx.m, --construction 5g --complex iq",
    "aff3ct-star-header/llr.f32, --info-set @/order.pc",
    "position-files/llr.f32, --info-set @/mask.npy",
    "position-files/llr.f32, --frozen-set @/code.json",
    "position-files/llr.f32, --frozen-set @/frozen.h",
    "position-files/llr.f32, --info-set @/error_prob.txt",
    "position-files/llr.f32, --info-set @/table.csv",
    "rank-table/in.f32, --info-set @/rank.txt",
    "pw-construction/in.f32, --construction pw --bit-order reversed"
  })
  void eachGivesItsPayloads(String name, String flags) {
    Path file = INPUTS.resolve(name);
    String line = "replay {} --jsonl -N 256 -K 128 " + flags.replace("@", "" + file.getParent());
    assertEquals(
        TestData.lines(file.resolveSibling("expected.hex")), CommandRun.of(line, file).payloads());
  }

  @ParameterizedTest
  @ValueSource(strings = {"zero-first.txt", "octave-text.mat", "with-note.npz"})
  void nothingBesideTheValuesIsTakenForOneAndNoValueIsLost(String name) {
    Path file = INPUTS.resolve("small-files").resolve(name);
    assertEquals(
        TestData.lines(file.resolveSibling("expected.hex")),
        CommandRun.of("replay {} --jsonl -N 64 -K 16", file).payloads());
  }

  @Test
  void anEvenCrcPolynomialIsUsedAsWrittenWithAWarning() {
    Path file = INPUTS.resolve("crc-even-poly/in.f32");
    CommandRun run =
        CommandRun.of("replay {} --jsonl -N 128 -K 64 --construction 5g --crc 8,0xA6", file);
    assertEquals(TestData.lines(file.resolveSibling("expected.hex")), run.payloads());
    assertTrue(run.err().matches("(?s).*Koopman.*8,0x4d.*reversed.*8,0x65.*"), run.err());
  }

  @ParameterizedTest
  @CsvSource({
    "crc-even-poly/in.f32, '-N 128 -K 64 --construction 5g --crc 8,0x65', A strong signal",
    "rank-table/in.f32, -N 256 -K 128 --info-set @/unsound.txt, wrong setting",
    "advice/packed-hard-bits.bin, -N 256 -K 128 --construction 5g, wrong setting",
    "advice/qpsk-on-axes.cf32, -N 256 -K 128 --construction 5g --complex iq, wrong setting"
  })
  void aStrongSignalUnderAWrongSettingIsSentToProbe(String name, String flags, String finding) {
    Path file = INPUTS.resolve(name);
    String line = "replay {} " + flags.replace("@", "" + file.getParent());
    String log = CommandRun.of(line, file).succeeded().err();
    assertTrue(
        log.lines().anyMatch(said -> said.contains(finding) && said.contains("polarflip probe")),
        log);
  }

  @ParameterizedTest
  @ValueSource(strings = {"extra-column.csv", "units-row.csv"})
  void aTableMayHaveRemarksAndUnits(String name) {
    Path file = INPUTS.resolve("text-tables").resolve(name);
    assertEquals(
        List.of("cafe", "1234", "00ff"),
        CommandRun.of(
                "replay {} --jsonl -N 32 -K 16 --crc crc8 --info-set {}",
                file,
                file.resolveSibling("pos-title.csv"))
            .payloads());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "(1,-2)\n(-3,4)",
        "[(1.0, -2.0), (-3.0, 4.0)]",
        " (1.0e+00-2.0e+00j)\n (-3.0e+00+4.0e+00j)",
        "array([ 1.-2.j, -3.+4.j], dtype=complex64)",
        "   1.0000 - 2.0000i  -3.0000 + 4.0000i",
        "1-2i,-3+4i",
        "```\n(1;-2)\n\"(-3\",\"4)\"\n```",
        "re, im\n-, -\n1, -2\n-3, 4",
        "x = [1 + j*(-2)\n-3 - j*(-4)\n];",
        "1 - j2; -3 + 1i*4",
        "I,Q\n1,-2\n-3,4",
        "time;imag;real;note\ns;V;V;\n0,5;-2;1;first\n1,5;4;-3;",
        "time,value\n0.5,(1-2j)\n1.5,(-3+4j)"
      })
  void complexTextGivesBothParts(String text) throws IOException {
    for (Map.Entry<String, byte[]> variant : Saved.variants(text + "\n").entrySet()) {
      Path file = Files.write(folder.resolve("a.txt"), variant.getValue());
      assertArrayEquals(
          new float[] {1, -2, -3, 4}, Saved.joined(Saved.read(file, 4)), variant.getKey());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"(1,0.2)\n(-1,0.1)\n", "(1,1)\n(-1,-1)\n"})
  void complexTextThatIsNoQpskGivesItsRealPart(String text) throws IOException {
    Path file = Files.writeString(folder.resolve("a.txt"), text);
    Collector read = Saved.read(file, () -> Framer.backToBack(2).assuming(ComplexParts.REAL));
    assertArrayEquals(new float[] {1, -1}, Saved.joined(read));
  }

  @ParameterizedTest
  @CsvSource({
    "'fe 03 e1 10', i8, 8 bits",
    "'0xFFFE, 0x0003, 0xFFE1, 0x0010,', f32, 16 bits",
    "'3e 3 21 10', i8, 6 bits",
    "'111110 000011 100001 010000', f32, 6 bits",
    "'7e 83 61 90', u8, offset binary"
  })
  void wordsInHexOrBinaryGetTheirSigns(String words, String format, String note)
      throws IOException {
    for (Map.Entry<String, byte[]> variant : Saved.variants((words + "\n").repeat(4)).entrySet()) {
      Path file = Files.write(folder.resolve("a.mem"), variant.getValue());
      Collector read =
          Saved.drain(
              Recordings.open(List.of(file), SampleType.parse(format), () -> Framer.backToBack(4)));
      assertEquals(4, read.frames.size(), variant.getKey());
      assertArrayEquals(new float[] {-2, 3, -31, 16}, Collector.values(read.frames.get(0)));
      assertTrue(read.notices.toString().contains(note), read.notices::toString);
    }
  }

  /** Each holds 1 to 8, as frames of 4; the complex ones as I and Q in turn. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "small.mat",
        "small-packed.mat",
        "small-offset.mat",
        "small.npz",
        "small-notes.npz"
      })
  void aContainersArrayIsFoundAmongScalarsAndOthers(String name) throws IOException {
    assertArrayEquals(
        new float[] {1, 2, 3, 4, 5, 6, 7, 8},
        Saved.joined(Saved.read(INPUTS.resolve("containers").resolve(name), 4)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"two.mat", "two.npz"})
  void ofTwoArraysNoneIsGuessed(String name) {
    Path file = INPUTS.resolve("containers").resolve(name);
    String message = assertThrows(BadInputException.class, () -> Saved.read(file, 4)).getMessage();
    assertTrue(message.contains("'rx, tx'"), message);
  }

  @Test
  void aJsonProfileMayBePastedButNotEmpty() throws IOException {
    Path profile = folder.resolve("p.json");
    Files.writeString(profile, "```json\n// K = 128\n{\"N\": 256, \"K\": 128,}\n```\n");
    assertEquals(128, LinkSpec.ofProfile(profile).scheme().payloadBits());
    Files.writeString(profile, "");
    assertThrows(BadInputException.class, () -> LinkSpec.ofProfile(profile));
  }

  @Test
  void aFlippedBitInAnNpzIsNoticed() throws IOException {
    byte[] bytes = Files.readAllBytes(INPUTS.resolve("containers/llr.npz"));
    bytes[2000] ^= 1;
    Path file = Files.write(folder.resolve("a.npz"), bytes);
    String message =
        assertThrows(BadInputException.class, () -> Saved.read(file, 256)).getMessage();
    assertTrue(message.contains("checksum"), message);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{\"code\": {\"info\": [7, 11, 13, 14, 15], \"frozen\": [0, 1]}, \"snr\": [1.5]}",
        "int info[] = {7, 11, /* best: */ 0xD, 14u, 15};",
        "const uint8_t info[] = {7, 11, 13, 14, 15,};",
        ".9 .8 .8 .5 .7 .45 .4 .1 .6 .35 .3 .05 .2 .04 .03 .001",
        ".1 .2 .2 .5 .3 .55 .6 .9 .4 .65 .7 .95 .8 .96 .97 .999",
        "0 0 6 5 12 11\n1 1 7 6 13 13\n2 2 8 9 14 14\n3 4 9 10 15 15\n4 8 10 12\n5 3 11 7"
      })
  void positionsComeInManyForms(String text) {
    assertArrayEquals(new int[] {7, 11, 13, 14, 15}, PositionFile.parse(text, 16, 5, false));
  }

  @Test
  void aPackedMaskMayHaveEitherBitOrderAndAnyWidth() {
    int[] words = {0x7fffffff, 0x77f7fff, 0x17f7fff, 0x1011f, 0x1171fff, 0x117, 0x7, 0x0};
    int[] info = IntStream.range(0, 256).filter(i -> (words[i / 32] >> i % 32 & 1) == 0).toArray();
    IntStream bytes = IntStream.range(0, 32).map(i -> words[i / 4] >> 8 * (i % 4) & 0xFF);
    for (String text :
        List.of(
            array("uint8_t", bytes),
            array("uint32_t", IntStream.of(words).map(Integer::reverse)))) {
      assertArrayEquals(info, PositionFile.parse(text, 256, info.length, true), text);
    }
  }

  private static String array(String type, IntStream words) {
    return words
        .mapToObj("0x%x"::formatted)
        .collect(Collectors.joining(", ", type + " f[] = {", "};"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        ".9 .8 .8 .5 .7 .45 .4 .1 .6 .35 .3 .05 .1 .04 .03 .001 | 7 and 12 the same",
        ".9 .8 .7 .6 | for 4 positions",
        "{\"a\": [1, 2], \"b\": [3, 4]} | lists 'a, b'",
        "{\"N\": 8, \"frozen\": [0, 1, 2]} | mask of 8 bits",
        "{\"info\": [1, null]} | no number",
        "int a[] = {1, 2}; int b[] = {3, 4}; | arrays 'a, b'"
      })
  void positionsThatAreInDoubtAreRefused(String text, String cause) {
    String message =
        assertThrows(BadInputException.class, () -> PositionFile.parse(text, 16, 5, false))
            .getMessage();
    assertTrue(message.contains(cause), message);
  }
}
