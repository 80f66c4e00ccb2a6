package org.polarflip.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.polarflip.testing.Child;

class SimulateIT {
  @TempDir Path folder;

  /** SIGTERM takes the same way as Ctrl-C, which a build's background processes may ignore. */
  @Test
  void aSignalKeepsWhatIsDoneAndTheRunResumes() throws Exception {
    Path csv = folder.resolve("counts.csv");
    Path plot = folder.resolve("curves.png");
    String flags = "simulate -N 64 -K 24 --snr 2,30 --errors 100 --frames ";
    Path saved;
    try (Child child =
        Child.polarflip(
            words(flags + "1e12", "--csv", csv.toString(), "--plot", plot.toString()))) {
      child.awaitOut("2\\.00 +dscflip");
      child.signal("TERM");
      child.awaitExit();
      saved = Path.of(child.awaitErr("--resume (.+)").group(1));
    }
    String firstRow = Files.readAllLines(csv).get(1);
    assertTrue(firstRow.startsWith("2,dscflip,1024,"), firstRow);
    assertTrue(Files.size(plot) > 5000);

    try (Child child =
        Child.polarflip(words(flags + "2000", "--resume", saved.toString(), "--csv"))) {
      assertEquals(0, child.awaitExit(), child.err());
      List<String> lines = child.out().lines().toList();
      // Even the speed is the same, so the point was not counted again.
      assertEquals(firstRow, lines.get(1));
      assertTrue(lines.get(2).startsWith("30,dscflip,"), lines.get(2));
    } finally {
      Files.delete(saved);
    }
  }

  private static String[] words(String flags, String... more) {
    return Stream.of(flags.split(" "), more).flatMap(Arrays::stream).toArray(String[]::new);
  }
}
