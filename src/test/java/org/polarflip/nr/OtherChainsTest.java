package org.polarflip.nr;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.polarflip.BadInputException;
import org.polarflip.code.Crc;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.Job;
import org.polarflip.decode.Scheme;
import org.polarflip.frame.SoftFrame;
import org.polarflip.link.LinkSpec;
import org.polarflip.link.RecordedSpec;
import org.polarflip.testing.CommandRun;
import org.polarflip.testing.Specs;
import org.polarflip.testing.TestData;

/** The 5G chain with other sizes, another CRC or none, and scrambled for each user. */
class OtherChainsTest {
  private static final Path LINKS = Path.of("src/test/resources/links");

  private static Job decode(Decoder decoder, float[] values, Map<String, Object> metadata) {
    Job job = new Job().input(values, 0);
    job.request().metadata(metadata);
    return Frames.decode(decoder, job)[0];
  }

  @ParameterizedTest
  @CsvSource({
    "nr-generic-downlink, nr-downlink -K 30 -E 124",
    "sidelink-psbch, nr-downlink -K 32 -E 1782",
    "nr-core-no-crc, nr-downlink -K 100 -E 512 --crc none --rate-recovered",
    "uci-scrambled, nr-uci -K 24 -E 192 --scrambling-id 77 --scrambling-rnti 0x4601"
  })
  void anotherSendersFramesDecode(String name, String flags) {
    Path folder = LINKS.resolve(name);
    assertEquals(
        TestData.lines(folder.resolve("expected.hex")),
        CommandRun.of("replay --jsonl {} --preset " + flags, folder.resolve("in.f32")).payloads());
  }

  @Test
  void eachDciBringsItsOwnScrambling() {
    float[] values = TestData.floats(LINKS.resolve("dci-ue-scrambling/in.f32"));
    List<String> expected = TestData.lines(LINKS.resolve("dci-ue-scrambling/expected.hex"));
    Decoder decoder =
        Specs.of("--preset nr-pdcch -K 39 -E 432 --scrambling-id 1").link().newDecoder();
    assertEquals(24, expected.size());
    for (int i = 0; i < expected.size(); i++) {
      long rnti = 0x4601 + i % 3;
      float[] frame = Arrays.copyOfRange(values, 432 * i, 432 * (i + 1));
      Job job = decode(decoder, frame, Map.of("scrambling_rnti", rnti));
      assertEquals(expected.get(i), HexFormat.of().formatHex(job.payload()));
      assertEquals(rnti, job.details().get("rnti"));
    }
  }

  @ParameterizedTest
  @CsvSource({"nr-uci -K 24 -E 192", "nr-uci -K 401 -E 1201", "nr-downlink -K 30 -E 124"})
  void metadataScramblesAsTheFlagsDoAndZerosThenPass(String flags) {
    Decoder decoder = Specs.of("--preset " + flags).link().newDecoder();
    // More users than the decoder keeps sequences for.
    for (long rnti = 1; rnti < 40; rnti++) {
      Scheme sender =
          Specs.of("--scrambling-id 77 --scrambling-rnti " + rnti + " --preset " + flags).scheme();
      byte[] payload = new byte[(sender.payloadBits() + 7) / 8];
      payload[0] = (byte) (rnti - 1);
      Map<String, Object> metadata = Map.of("scrambling_id", 77L, "scrambling_rnti", rnti);
      assertArrayEquals(
          payload, decode(decoder, Frames.encode(sender, payload), metadata).payload());
    }
  }

  @Test
  void withTheLeadingOnesAsItsStartValueTheChainIsPdcch() {
    byte[] payload = HexFormat.of().parseHex("0dc930a29e");
    String sizes = " -K 39 -E 216 --rnti 0x4601 --scrambling-id 5";
    assertArrayEquals(
        Frames.encode(Specs.of("--preset nr-pdcch" + sizes).scheme(), payload),
        Frames.encode(
            Specs.of("--preset nr-downlink --crc 24,0xb2b117,0x32e241" + sizes).scheme(), payload));
  }

  @ParameterizedTest
  @CsvSource({"'', 24", "--rnti unknown, 8", "--crc nr-crc11, 11", "--crc crc16 --rnti 7, 16"})
  void theCrcAndTheRntiOutlastARecordingAndARepeatedPreset(String flags, int checkBits) {
    LinkSpec spec = Specs.of(("--preset nr-downlink -K 30 -E 124 " + flags).strip());
    LinkSpec replayed =
        RecordedSpec.read(RecordedSpec.write(spec)).overriddenBy(LinkSpec.ofPreset("nr-downlink"));
    assertEquals(checkBits, replayed.scheme().checkBits(Map.of()));
  }

  @Test
  void anotherPresetTakesItsOwnCrc() {
    LinkSpec spec = Specs.of("--preset nr-downlink -K 30 -E 124 --crc crc8");
    assertEquals(Crc.parse("nr-crc11"), spec.with("preset", "nr-uci").scheme().code().crc());
  }

  @ParameterizedTest
  @CsvSource({
    "nr-downlink -K 141 -E 400, leaves 1 to 140 beside 24 of CRC",
    "nr-downlink -K 30 -E 53, need 54 to 8192",
    "nr-downlink -K 30 -E 124 --crc crc8 --rnti 1, an RNTI masks 16 bits",
    "nr-downlink -K 30 -E 124 --crc crc16 --rnti unknown, leaves none to check",
    "nr-downlink -K 30 -E 124 -N 256, whose sizes give N = 128",
    "nr-uci -K 24 -E 192 --scrambling-id 1024, PUCCH has 0 to 1023",
    "nr-uci -K 24 -E 192 --scrambling-id 1 --rate-recovered, leave out --scrambling-id",
    "nr-uci -K 24 -E 192 --rnti 1, is for --preset nr-pdcch or nr-downlink"
  })
  void impossibleFlagsAreRefused(String flags, String cause) {
    CommandRun.of("construct --preset " + flags).refusedWith(cause);
  }

  @ParameterizedTest
  @CsvSource({
    "'', scrambling_rnti, 5, half of the seed",
    "'', scrambling_id, 1024, PUCCH has 0 to 1023",
    "--scrambling-id 1, scrambling_rnti, x, scrambling_rnti 'x' is not allowed",
    "--rate-recovered, scrambling_id, 1, leave out the frame's scrambling_id"
  })
  void soIsImpossibleMetadata(String flags, String key, String value, String cause) {
    LinkSpec spec = Specs.of(("--preset nr-uci -K 24 -E 256 " + flags).strip());
    SoftFrame frame = new SoftFrame(new float[256]).metadata(Map.of(key, value));
    String message =
        assertThrows(BadInputException.class, () -> spec.links().linkFor(frame)).getMessage();
    assertTrue(message.contains(cause), message);
  }
}
