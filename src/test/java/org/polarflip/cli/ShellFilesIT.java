package org.polarflip.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.polarflip.testing.Child;

class ShellFilesIT {
  @Test
  void filesThatTheShellOpensAreSpared(@TempDir Path folder) throws Exception {
    Path input = Files.write(folder.resolve("in.f32"), new byte[4096]);
    String script =
        """
        bin/polarflip replay "$0" >> "$0"
        bin/polarflip replay - --write-payloads "$0" < "$0"
        """;
    try (Child shell = Child.start("bash", "-c", script, input.toString())) {
      assertEquals(2, shell.awaitExit());
      long refusals = shell.err().lines().filter(line -> line.contains("named twice")).count();
      assertEquals(2, refusals, shell.err());
    }
    assertEquals(4096, Files.size(input));
  }
}
