package org.polarflip.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.polarflip.io.read.Saved;
import org.polarflip.testing.CommandRun;
import org.polarflip.testing.TestData;

class ProfileTest {
  private static final Path SAMPLES = Path.of("src/test/resources/samples");

  @TempDir Path folder;

  private Path profile(String text) throws IOException {
    return Files.writeString(folder.resolve("link.toml"), text);
  }

  private static String positions(String flags, Object... arguments) {
    return CommandRun.of("construct " + flags, arguments).succeeded().out();
  }

  @Test
  void aVersion1ProfileDecodesItsCapture() {
    CommandRun run =
        CommandRun.of(
            "replay {} --config {}",
            TestData.capture("file-raw.f32"),
            SAMPLES.resolve("profile-v1.toml"));
    assertEquals(TestData.lines(TestData.capture("file-raw.payloads.hex")), run.payloads());
  }

  @Test
  void aModulationThatWasMeantForSimulateLeavesSoftBitsAlone() throws IOException {
    String released = Files.readString(SAMPLES.resolve("profile-v1.toml"));
    Path file = profile("modulation = 'bpsk'\n" + released);
    CommandRun run = CommandRun.of("replay {} --config {}", TestData.capture("file-raw.f32"), file);
    assertEquals(TestData.lines(TestData.capture("file-raw.payloads.hex")), run.payloads());
  }

  @Test
  void aVersion1RecordingReplaysWithNoFlags() {
    CommandRun run = CommandRun.of("replay --jsonl {}", SAMPLES.resolve("recording-v1.sigmf-meta"));
    assertEquals(List.of("beef", "beef"), run.payloads());
  }

  @Test
  void itMeansTheSameHoweverItIsSaved() throws IOException {
    String expected = positions("-N 64 -K 20 --construction bec --design-snr 1.5");
    String text = "N = 64\nk = 20\nconstruction = \"bec\"\ndesign_snr = 1.5\n";
    for (Map.Entry<String, byte[]> variant : Saved.variants(text).entrySet()) {
      Path file = Files.write(folder.resolve("link.toml"), variant.getValue());
      assertEquals(expected, positions("--config {}", file), variant.getKey());
    }
  }

  @Test
  void jsonIsReadToo() throws IOException {
    Path file = profile("{\n  \"N\": 64,\n  \"construct\": {\"K\": 20, \"frozen\": true}\n}");
    assertEquals(positions("-N 64 -K 20 --frozen"), positions("--config {}", file));
  }

  @Test
  void itsTGivesWayToADecoderThatHasNone() throws IOException {
    Path file = profile("preset = 'gnuradio'\nN = 256\nK = 128\nT = 400");
    CommandRun.of("replay {} --decoder sc --config {}", TestData.capture("file-raw.f32"), file)
        .succeeded();
  }

  @Test
  void flagsWinOverTheCommandsTableAndThatOverTheTop() throws IOException {
    Path file = profile("N = 64\nK = 10\nT = 400\n[construct]\nK = 20\n[replay]\nK = 30\n");
    assertEquals(positions("-N 64 -K 20"), positions("--config {}", file));
    assertEquals(positions("-N 64 -K 40"), positions("-K 40 --config {}", file));
  }

  @Test
  void positionsStandBesideItOrInItUnlessAFlagChoosesOthers() throws IOException {
    Files.writeString(folder.resolve("info.txt"), "30 31");
    for (String value : List.of("\"info.txt\"", "[30, 31]")) {
      Path file = profile("N = 32\ncrc = \"none\"\ninfo-set = " + value);
      assertEquals(List.of("30", "31"), positions("--config {}", file).lines().toList());
      assertEquals(5, positions("--config {} -K 5 --construction 5g", file).lines().count());
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "constrution = \"ga\" | did you mean 'construction'",
        "[recieve] | did you mean [receive]",
        "design-snr = 2,5 | decimal point",
        "preset = gnuradio | quotes",
        "version = 2 | newer",
        "My link | holds no setting",
        "{\"N\": 64, \"N\": 32} | is not JSON",
        "systematic = 3 | true or false",
        "sync-word = 0x00FF1234 | leading zeros",
        "[links.a]\\nworkers = 2 | does not apply there",
        "[links.a]\\nN = 100 | link 'a': N = 100"
      })
  void aMistakeIsRefusedWithTheWayOut(String text, String wayOut) throws IOException {
    CommandRun.of(
            "replay {} --config {}",
            TestData.capture("file-raw.f32"),
            profile(text.replace("\\n", "\n")))
        .refusedWith(wayOut);
  }
}
