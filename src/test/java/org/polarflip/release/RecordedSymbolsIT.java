package org.polarflip.release;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.polarflip.frame.SampleType;
import org.polarflip.testing.Bursts;
import org.polarflip.testing.CommandRun;
import org.polarflip.testing.Points;
import org.polarflip.testing.Specs;

/** A live recording keeps the settings of its symbols, in each of its parts. */
class RecordedSymbolsIT {
  private static final String LINK =
      "-N 256 -K 96 --sync-word 5364CF94C04B7E52 --carrier search --max-offset 0.05 ";
  private static final int FRAMES = 12;

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"--modulation 16qam, 16qam", "--constellation POINTS, qpsk"})
  void aRecordingReplaysWithNoFlags(String flags, String points) throws Exception {
    Path file = Files.writeString(folder.resolve("points.txt"), "1 1\n1 -1\n-1 1\n-1 -1\n");
    String link = LINK + flags.replace("POINTS", file.toString());
    Bursts air = new Bursts(Specs.of(link), Points.named(points), 14, 1);
    air.maxOffset = 0.05;
    List<String> sent = new ArrayList<>();
    try (Reception reception =
        new Reception(
            link + " --in-form stream --warm-up off --deadline off --rotate-size 4kB --record",
            folder.resolve("pass"))) {
      for (int frame = 0; frame < FRAMES; frame++) {
        Bursts.Burst burst = air.next();
        sent.add(HexFormat.of().formatHex(burst.payload()));
        byte[] bytes = new byte[Float.BYTES * burst.received().length];
        SampleType.F32.write(burst.received(), 0, burst.received().length, bytes, 0);
        // A part begins between two messages, and so may begin inside a frame or a symbol.
        reception.send(Arrays.copyOf(bytes, 404));
        reception.send(Arrays.copyOfRange(bytes, 404, bytes.length));
      }
      assertEquals(sent, new CommandRun(0, reception.finishAfter(FRAMES), "").payloads());
    }
    Files.delete(file);

    Object[] parts =
        Release.list(folder).stream()
            .filter(part -> part.toString().endsWith(".sigmf-meta"))
            .sorted()
            .toArray();
    assertTrue(parts.length > 1);
    assertEquals(
        sent, CommandRun.of("replay --jsonl" + " {}".repeat(parts.length), parts).payloads());
    List<String> inSecondPart = CommandRun.of("replay --jsonl {}", parts[1]).payloads();
    assertFalse(inSecondPart.isEmpty());
    assertTrue(sent.containsAll(inSecondPart));
  }
}
