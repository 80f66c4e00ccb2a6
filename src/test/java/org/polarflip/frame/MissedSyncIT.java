package org.polarflip.frame;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.polarflip.testing.CommandRun;

class MissedSyncIT {
  private static final String LINK = " -N 64 -K 24 --sync-word 034776C7272895B0";
  private static final int WORD_BYTES = 64 * Float.BYTES;
  private static final int FRAME_BYTES = 2 * WORD_BYTES;

  @Test
  void theSummaryCountsFramesWhoseSyncWordWasErased(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("sent.f32");
    CommandRun.of("transmit --frames 30 --snr 12 --out {}" + LINK, file).succeeded();
    byte[] bytes = Files.readAllBytes(file);
    for (int frame : new int[] {1, 12, 13, 20}) {
      Arrays.fill(bytes, frame * FRAME_BYTES, frame * FRAME_BYTES + WORD_BYTES, (byte) 0);
    }
    Files.write(file, bytes);
    CommandRun run = CommandRun.of("replay --jsonl {}" + LINK, file);
    assertEquals(26, run.payloads().size());
    assertTrue(run.err().contains("also counted: 4 frames_sync_missed"), run.err());
  }
}
