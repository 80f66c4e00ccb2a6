package org.polarflip.chain;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.polarflip.link.LinkSpec;
import org.polarflip.testing.Child;
import org.polarflip.testing.CommandRun;
import org.polarflip.testing.Needs;
import org.polarflip.testing.TestData;

/** The manual's profiles, on frames from the modems' own encoders and demodulators. */
class AudioModemsIT {
  private static final int MESSAGE_COLUMN = 6;

  @TempDir Path folder;

  private Path profile(String name) throws IOException {
    Matcher block =
        Pattern.compile("(?s)```toml\n(# " + name + "\\.toml\n.*?)```")
            .matcher(Files.readString(Path.of("docs/modems.md")));
    assertTrue(block.find(), name);
    return Files.writeString(folder.resolve(name + ".toml"), block.group(1));
  }

  @ParameterizedTest
  @CsvSource({
    "rattlegram-680, rattlegram, -K 680",
    "rattlegram-680-fading, rattlegram, -K 680",
    "rattlegram-1024, rattlegram, ''",
    "rattlegram-1360, rattlegram, -K 1360",
    "modem73-2048-1024, modem73, ''",
    "modem73-8192-4096, modem73, -N 8192 -K 4096",
    "modem73-rdm800s, rdm800s, ''"
  })
  void theFirstFrameGivesItsMessage(String name, String profile, String flags) throws IOException {
    Files.copy(Needs.shared("modems/modem73-rdm800s.positions.txt"), folder.resolve("rdm800s.txt"));
    List<String> messages =
        TestData.rows(Needs.shared("modems/" + name + ".tsv")).stream()
            .map(row -> row[MESSAGE_COLUMN])
            .toList();
    Path frames = Needs.shared("modems/" + name + ".i8");
    List<String> payloads =
        CommandRun.of("replay {} --config {} --jsonl -T 0 " + flags, frames, profile(profile))
            .payloads();
    assertEquals(messages.get(0), payloads.get(0));
    assertTrue(messages.containsAll(payloads));
  }

  @ParameterizedTest
  @CsvSource({
    "rattlegram, 2048, 680, rattlegram-680.positions.txt",
    "rattlegram, 2048, 1024, rattlegram-1024.positions.txt",
    "rattlegram, 2048, 1360, rattlegram-1360.positions.txt",
    "modem73, 2048, 1024, modem73-2048-1024.positions.txt",
    "modem73, 8192, 4096, modem73-8192-4096.positions.txt",
    "cofdmtv, 65536, 43040, cofdmtv-mode6.mask.txt"
  })
  void theConstructionGivesTheModemsPositions(String preset, int length, int bits, String file) {
    LinkSpec spec = LinkSpec.ofPreset(preset).with("N", length).with("K", bits);
    assertArrayEquals(
        spec.with("info-set", Needs.shared("modems/" + file)).scheme().code().infoPositions(),
        spec.scheme().code().infoPositions());
  }

  @Test
  void theModemsOwnMapReplacesThePresetsInterleaver() {
    Path map = Needs.shared("modems/modem73-interleaver-2048.txt");
    String flags = "construct --preset modem73 -N 2048 -K 1024 --map";
    String expected = Arrays.toString(TestData.integers(map));
    assertEquals(expected, CommandRun.of(flags + " --as list").succeeded().out().strip());
    assertEquals(
        expected, CommandRun.of(flags + " --as list --position-map {}", map).out().strip());
  }

  @Test
  void theLongestCodeDecodesInASmallHeap() throws Exception {
    byte[] message = Files.readAllBytes(Needs.shared("modems/cofdmtv-mode6.message.bin"));
    String frame = Needs.shared("modems/cofdmtv-mode6.i8").toString();
    ProcessBuilder replay =
        new ProcessBuilder(
            "bin/polarflip", "replay", frame, "--jsonl", "--config", profile("cofdmtv").toString());
    replay.environment().put(Child.JAVA_OPTS, "-Xmx256m " + Child.SHORT_RUN);
    try (Child child = new Child(replay)) {
      CommandRun run = new CommandRun(child.awaitExit(), child.out(), child.err());
      assertEquals(List.of(HexFormat.of().formatHex(message)), run.payloads());
    }
  }
}
