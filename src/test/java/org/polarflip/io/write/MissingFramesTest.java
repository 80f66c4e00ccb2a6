package org.polarflip.io.write;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.polarflip.decode.Status;
import org.polarflip.testing.CommandRun;

class MissingFramesTest {
  @TempDir Path folder;

  /** A frame of 100 values is +, - or ? for OK, failed or noise, then its start, then its id. */
  @ParameterizedTest
  @CsvSource({
    "failures at the start and the end, false, -0 +100 ?200 +300 -400, 1 1 1",
    "a gap in the stream, false, +0 +400, 0 3 0",
    "a search that finds the boundary late, false, -0 -100 -200 +40 +140, 0 0 0",
    "a second file, false, +0 -100 +0, 0 1 0",
    "a sync word that was missed, true, +0 +130 +260 +521 +651, 0 0 0 1 0 0",
    "bursts at uneven times, true, +0 +130 +390 -700 +1000, 0 0 0 1 0",
    "false starts, true, +0 -50 -300 -350 ?600 -850 +900, 0 1 0",
    "the sender's ids, true, +0:7 +500:10 -700:11 +900:0, 0 2 1 0"
  })
  void itCounts(String what, boolean marked, String frames, String beforeEachOkAndAtTheEnd) {
    MissingFrames missing = new MissingFrames(100, marked);
    List<String> counts = new ArrayList<>();
    for (String frame : frames.split(" ", -1)) {
      Status status =
          List.of(Status.OK, Status.CRC_FAILED, Status.NO_SIGNAL)
              .get("+-?".indexOf(frame.charAt(0)));
      String[] numbers = (frame.substring(1) + ":-1").split(":", -1);
      long count = missing.before(status, Long.parseLong(numbers[0]), Long.parseLong(numbers[1]));
      if (status == Status.OK) {
        counts.add(Long.toString(count));
      }
    }
    counts.add(Long.toString(missing.atEnd()));
    assertEquals(beforeEachOkAndAtTheEnd, String.join(" ", counts), what);
  }

  @Test
  void aFileOfPayloadsWarnsOfHolesAndCanKeepThem() throws IOException {
    String code = " -N 64 -K 16 --format i8";
    Path data = Files.writeString(folder.resolve("data"), "aabbccddee");
    Path soft = folder.resolve("soft");
    Path out = folder.resolve("out");
    CommandRun.of("transmit --data {} --out {}" + code, data, soft).succeeded();
    String replay = "replay {} --quiet --engine reference --write-payloads {}" + code;
    assertFalse(CommandRun.of(replay, soft, out).succeeded().err().contains("warning"));
    byte[] values = Files.readAllBytes(soft);
    for (int frame : new int[] {0, 2, 4}) {
      Arrays.fill(values, 64 * frame, 64 * frame + 64, (byte) 0);
    }
    Files.write(soft, values);
    String log = CommandRun.of(replay, soft, out).succeeded().err();
    assertTrue(log.contains("missing before frame 1") && log.contains("lacks 3 frames"), log);
    assertEquals("bbdd", Files.readString(out));
    CommandRun.of(replay + " --keep-places", soft, out).succeeded();
    assertEquals("\0\0bb\0\0dd\0\0", Files.readString(out));
    CommandRun.of(replay + " --keep-places --unordered", soft, out).refusedWith("in order");
  }
}
