package org.polarflip.chain;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.polarflip.testing.CommandRun;
import org.polarflip.testing.TestData;

/** Frames that other encoders made, GNU Radio's among them. In the flags, @ is their folder. */
class OtherLinksTest {
  private static final Path LINKS = Path.of("src/test/resources/links");

  private static CommandRun replay(String folder, String flags) {
    return CommandRun.of("replay --jsonl " + flags.replace("@", LINKS.resolve(folder) + "/"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          shortened         | @e200.f32 -N 256 -K 100 --info-set @info.txt -E 200 --shorten last
          shortened         | @e200.f32 -N 256 --info-set @info.txt -E 200 --shorten last --polarity either
          shortened         | @e200.f32 -N 256 --info-set @info.txt -E 200 --puncture last
          gr-puncture       | @llr.f32 --preset gnuradio -N 256 -K 64 --puncture 11111110
          frozen-values     | @llr.f32 --preset gnuradio -N 256 -K 128 --frozen-values @values.txt
          reliability-fill  | @crc.f32 -N 256 --info-set @info_in_fill_order.txt --fill-order listed
          reliability-fill  | @nocrc.f32 -N 256 --info-set @info128.txt --fill-order listed --crc none
          scrambled         | @llr.f32 -N 256 -K 128 --construction 5g --sync-word 1ACFFC1D --scrambler ccsds
          scrambled         | @llr.f32 -N 256 -K 128 --construction 5g --sync-word 1ACFFC1D --scrambler 0x1A9,255
          n16               | @n16.f32 --preset gnuradio -N 16 --crc none --frozen-set @frozen.txt
          nr-rate-recovered | @decin.csv --preset nr-pbch --rate-recovered
          nr-rate-recovered | @decin.csv --preset nr-pbch -E 512
          qam16-symbols     | @in.cf32 -N 256 -K 128 --construction 5g --modulation 16qam
          qpsk-on-axes      | @in.cf32 -N 256 -K 128 --construction 5g --constellation @points.txt
          rm-no-crc         | @in.f32 -N 128 --info-set @info.txt --crc none
          rate-1-256        | @in.f32 -N 1024 -K 4 --construction 5g --crc none
          dci-size          | @dci.f32 --preset nr-pdcch -K 41 -E 216
          """)
  void givesThePayloadsThatWereSent(String folder, String flags) {
    List<String> expected = TestData.lines(LINKS.resolve(folder).resolve("expected.hex"));
    assertEquals(expected, replay(folder, flags).payloads());
  }

  @Test
  void aWrongDciSizeGivesItsCauseAndNoPayload() {
    CommandRun run = replay("dci-size", "@dci.f32 --preset nr-pdcch -E 216 -K 44");
    assertEquals(List.of(), run.payloads());
    assertTrue(run.err().contains("check -K"), run.err());
  }
}
