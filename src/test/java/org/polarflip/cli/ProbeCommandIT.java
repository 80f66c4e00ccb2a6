package org.polarflip.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.polarflip.receiver.stats.Diagnosis;
import org.polarflip.testing.CommandRun;
import org.polarflip.testing.Needs;
import org.polarflip.testing.TestData;
import org.polarflip.tool.probe.SearchPlan;

class ProbeCommandIT {
  private static final String GNU_RADIO =
      "--crc crc16 --construction bec --design-snr 0 --bit-order reversed --positive one";

  @TempDir Path folder;

  private static String probe(Path file, String flags) {
    return CommandRun.of("probe {} " + flags, file).succeeded().out().strip();
  }

  @ParameterizedTest
  @CsvSource({
    "f32-plain, ''",
    "f32-systematic, --systematic",
    "i8-plain, --format i8",
    "u8-offset, --format u8"
  })
  void findsWhatGnuRadioSent(String capture, String extra) throws IOException {
    Path file = folder.resolve("capture.bin");
    try (var out = Files.newOutputStream(file)) {
      for (List<byte[]> message : TestData.messages(TestData.capture(capture + ".zmq"))) {
        out.write(message.get(0));
      }
    }
    assertEquals(
        ("-N 256 -K 128 " + GNU_RADIO + " " + extra).strip(), probe(file, "-N 256 -K 128"));
  }

  @ParameterizedTest
  @CsvSource({"ota-3p5db, 30", "ota-3p5db-inverted, 30", "ota-3db-slips, 11"})
  void learnsTheSyncWordOfARadioLink(String capture, int frames) {
    Path file = TestData.capture(capture + ".f32");
    String flags = probe(file, "-N 1024 -K 512");
    assertTrue(flags.endsWith("34776C7272895B0"), flags);
    List<String> payloads = CommandRun.of("replay --jsonl {} " + flags, file).payloads();
    assertTrue(payloads.size() >= frames, flags);
    assertTrue(TestData.lines(TestData.capture(capture + ".payloads.hex")).containsAll(payloads));
  }

  @Test
  void findsPolarizationWeights() {
    assertEquals(
        "-N 256 -K 128 --crc crc16 --construction pw --bit-order reversed --positive zero",
        probe(Path.of("src/test/resources/inputs/pw-construction/in.f32"), "-N 256 -K 128"));
  }

  @ParameterizedTest
  @CsvSource({"0x97", "0xf4"})
  void findsACrcThatWasGivenInAnotherNotation(String polynomial) {
    Path file = folder.resolve("sent.f32");
    CommandRun.of("transmit -N 128 -K 64 --crc 8,0x2f --snr 8 --frames 40 --out {}", file)
        .succeeded();
    String flags = probe(file, "-N 128 -K 64 --crc 8," + polynomial);
    assertTrue(flags.contains("8,0x2f,"), flags);
  }

  @Test
  void correctsAKThatCountsTheCrcAndFlagsThatAreWrong() {
    Path file = TestData.capture("file-raw.f32");
    assertEquals("-N 256 -K 128 " + GNU_RADIO, probe(file, "-N 256 -K 144"));
    assertEquals("-N 256 -K 128 " + GNU_RADIO, probe(file, "-N 256 -K 128 --crc ccitt"));
    String frozen = "--frozen-set " + TestData.capture("file-raw.frozen.txt");
    assertTrue(probe(file, "-N 256 " + frozen).startsWith("-N 256 -K 128 --crc crc16 " + frozen));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "-N 128 -K 40 | --crc crc32c-le --lsb-first --construction 5g --format i16be | 0 | ''",
        "-N 256 -K 100 | --crc ccitt --design-snr -2 --systematic --format f64 | 0 | ''",
        "-N 512 -K 200 | --crc crc32 --preset gnuradio | 77 | ''",
        "-N 128 -K 64 | --crc nr-crc24a --positive one | 5 | ''",
        "-N 256 -K 128 | --sync-word 1ACFFC1D --format i8 | 0 | ''",
        "-N 256 -K 128 | --sync-word 1ACFFC1D --preset gnuradio | 9 | --sync-word 1ACFFC1D",
        "-N 64 -K 16 | --payload beef --preset gnuradio | 0 | ''",
        "-N 64 -K 24 | --crc none --construction 5g --sync-word 1ACFFC1D | 0 | ''",
        "-K 100 | -N 256 --sync-word 1ACFFC1D --scrambler ccsds --format ci16 --complex q-i | 0 | ''",
        "-N 128 -K 40 | --format cf32 --complex imag --bit-order reversed | 0 | ''",
        "-N 128 -K 40 -E 100 --shorten last --interleaver random:3 | --crc ccitt --positive one | 7 | ''",
        "-N 128 -K 40 -E 200 --scrambler 0x221,0x1ff --whitening xorshift32 | --systematic | 0 | ''",
        "--preset nr-pdcch --rnti 0x4601 | -K 27 -E 432 --positive one | 0 | ''"
      })
  void theFlagsThatItPrintsDecodeTheSignal(String sizes, String hidden, int cutValues, String known)
      throws IOException {
    Path file = folder.resolve("signal.bin");
    Path sent = folder.resolve("sent.hex");
    CommandRun.of(
            "transmit --frames 40 --snr 8 --out {} --sent {} " + sizes + " " + hidden, file, sent)
        .succeeded();
    byte[] bytes = Files.readAllBytes(file);
    Files.write(file, Arrays.copyOfRange(bytes, Float.BYTES * cutValues, bytes.length));
    String flags = probe(file, sizes + " " + known);
    assertEquals(
        TestData.lines(sent).subList(Integer.signum(cutValues), 40),
        CommandRun.of("replay --jsonl {} " + flags, file).payloads(),
        flags);
  }

  @ParameterizedTest
  @CsvSource({
    "-N 512 -K 200 --crc nr-crc24c, --snr 4, ''",
    "-N 256 -K 176 --crc crc32, --snr 8 --preset gnuradio, -N 256",
    "-N 128 -K 100 --crc none, --snr 9, -N 128 --crc none"
  })
  void findsAKThatIsNotHalfOfN(String code, String sender, String known) {
    Path file = folder.resolve("signal.f32");
    Path sent = folder.resolve("sent.hex");
    CommandRun.of("transmit --frames 40 --out {} --sent {} " + code + " " + sender, file, sent)
        .succeeded();
    String flags = probe(file, known);
    assertTrue(flags.startsWith(code + " "), flags);
    assertEquals(
        TestData.lines(sent), CommandRun.of("replay --jsonl {} " + flags, file).payloads());
  }

  /**
   * Its top bits are always 0, so the positions in use are fewer than the sender's. In the second
   * code the first bit has the weakest position, so that the CRC passes with K = 39 too.
   */
  @ParameterizedTest
  @CsvSource({"-N 512, -K 136 --crc ccitt", "-N 256, -K 40 --crc crc16"})
  void findsTheKOfASenderOfText(String length, String rest) throws IOException {
    String text =
        IntStream.range(0, 200).mapToObj(i -> "line " + i * i).collect(Collectors.joining("\n"));
    Path data = Files.writeString(folder.resolve("text.txt"), text);
    Path file = folder.resolve("signal.f32");
    CommandRun.of("transmit --snr 6 --data {} --out {} " + length + " " + rest, data, file)
        .succeeded();
    String flags = probe(file, length);
    assertTrue(flags.startsWith(length + " " + rest + " "), flags);
  }

  @ParameterizedTest
  @CsvSource({
    "no-crc/gr_example.f32, -N 1024 -K 512, --crc none",
    "nr-sign/pbch.f32, --preset nr-pbch, --positive one",
    "nr-rate-recovered/decin.csv, --preset nr-pbch, --rate-recovered",
    "hard-bits/bits.f32, -N 256 -K 128, --positive one",
    "scrambled/llr.f32, -K 128, --scrambler ccsds --sync-word 0x1ACFFC1D",
    "dci-size/dci.f32, --preset nr-pdcch -K 44 -E 216, -K 41",
    "complex-stream/costas_out.bin, -N 256 -K 128, --complex real",
    "iq-swap/swapped.f32, -N 256 -K 128, --complex qi",
    "pbch-symbols/pbch.npy, --preset nr-pbch --cell-id 77, --ssb-index search"
  })
  void whatReplayCannotDecodeIsFound(String name, String known, String finding) {
    Path file = Path.of("src/test/resources/inputs", name);
    String flags = probe(file, known);
    assertTrue(flags.contains(finding), flags);
    assertEquals(
        TestData.lines(file.resolveSibling("expected.hex")),
        CommandRun.of("replay --jsonl {} " + flags, file).payloads());
  }

  @ParameterizedTest
  @CsvSource({
    "nr-generic-downlink, -K 54 -E 124, -K 30 -E 124",
    "nr-generic-downlink, --preset nr-downlink -K 30, -K 30 -E 124",
    "sidelink-psbch, '', -K 32 -E 1782"
  })
  void findsTheDownlinksChainAtOtherSizes(String name, String known, String sizes) {
    assertEquals(
        "--preset nr-downlink " + sizes + " --positive zero",
        probe(Path.of("src/test/resources/links", name, "in.f32"), known));
  }

  @Test
  void aBroadcastInTheOtherSignPointsToProbe() {
    String err =
        CommandRun.of("replay src/test/resources/inputs/nr-sign/pbch.f32 --preset nr-pbch").err();
    assertTrue(err.contains("polarflip probe"), err);
  }

  @Test
  void findsQpskThatIsTurnedByAQuarter() {
    String flags = probe(Path.of("src/test/resources/inputs/probe-qpsk/rot90.f32"), "--qpsk");
    assertTrue(flags.endsWith("34776C7272895B0 --qpsk"), flags);
  }

  @Test
  void namesTheModem() {
    assertEquals(
        "--preset rattlegram -N 2048 -K 1024 --positive zero",
        probe(Needs.shared("modems/rattlegram-1024.i8"), "-N 2048"));
  }

  @Test
  void anUnknownCrcIsNotTakenForNone() {
    Path file = folder.resolve("own.f32");
    CommandRun.of("transmit -N 64 -K 20 --crc 8,0x1d --snr 9 --frames 16 --out {}", file)
        .succeeded();
    CommandRun run = CommandRun.of("probe {} -N 64 -K 20 --design-snr 2.5", file);
    assertEquals(1, run.exitCode(), run.out());
    assertTrue(run.err().contains("with 28 positions for payload and CRC"), run.err());
    CommandRun withoutK = CommandRun.of("probe {} -N 64 --design-snr 2.5", file);
    assertEquals(List.of(1, ""), List.of(withoutK.exitCode(), withoutK.out()));
  }

  @Test
  void theFlagsUndoWhatARecordingSaysWrongly() throws IOException {
    Files.copy(TestData.capture("file-raw.f32"), folder.resolve("b.sigmf-data"));
    Path meta =
        Files.writeString(
            folder.resolve("b.sigmf-meta"),
            """
            {"global": {"core:datatype": "rf32_le", "polarflip:version": 1,
              "polarflip:settings": {"N": 256, "K": 128, "systematic": true}}}""");
    assertEquals("-N 256 -K 128 " + GNU_RADIO + " --systematic=false", probe(meta, "-K 128"));
  }

  @Test
  void findsTheTagThatMarksFrames() throws IOException {
    byte[] frames = Files.readAllBytes(TestData.capture("file-raw.f32"));
    Files.write(folder.resolve("a.sigmf-data"), Arrays.copyOfRange(frames, 4 * 56, frames.length));
    String labels =
        IntStream.range(0, 20)
            .mapToObj(
                i ->
                    "{\"core:sample_start\": %d, \"core:label\": \"new burst\"}"
                        .formatted(200 + 256 * i))
            .collect(Collectors.joining(","));
    String meta =
        "{\"global\": {\"core:datatype\": \"rf32_le\"}, \"annotations\": [" + labels + "]}";
    assertEquals(
        "-N 256 -K 128 " + GNU_RADIO + " --sync-tag 'new burst'",
        probe(Files.writeString(folder.resolve("a.sigmf-meta"), meta), "-N 256 -K 128"));
  }

  @Test
  void onNoiseItSaysWhatItTried() {
    Path file = folder.resolve("noise.f32");
    CommandRun.of("transmit -N 128 -K 64 --snr -40 --frames 100 --out {}", file).succeeded();
    CommandRun run = CommandRun.of("probe {} -N 128 -K 64", file);
    assertEquals(List.of(1, ""), List.of(run.exitCode(), run.out()));
    assertTrue(run.err().contains("fit: crc16 ccitt") && run.err().contains("sample types: f32"));
    assertFalse(run.err().contains("sync word") || run.err().contains("each tag"), run.err());
    String replay = CommandRun.of("replay {} -N 128 -K 64 --quiet", file).err();
    String diagnosis = Diagnosis.NOISE_ONLY.textWithoutProbe();
    assertTrue(replay.contains(diagnosis) && run.err().contains(diagnosis), replay + run.err());
    assertFalse(run.err().contains("polarflip probe"), run.err());
  }

  @Test
  void whatCannotBeProbedIsRefused() throws IOException {
    Path file = Files.write(folder.resolve("short.f32"), new byte[40]);
    CommandRun.of("probe {} -N 256 -K 128", file).refusedWith("less than one frame");
    CommandRun.of("probe {} -N 250 -K 128", file).refusedWith("power of two");
    CommandRun.of("probe {} --preset nr-uci", file).refusedWith("no default size");
  }

  @Test
  void aSendersTagNameStaysTextInAShell() {
    assertEquals(
        "--sync-tag 'a'\\''; $(b)'", SearchPlan.shellLine(List.of("--sync-tag", "a'; $(b)")));
  }
}
