package org.polarflip.io.read;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.polarflip.testing.Child;
import org.polarflip.testing.Collector;

class ManyCapturesIT {
  private static final int CAPTURES = 400_000;

  /** Runs in a heap far too small for the captures as a tree. */
  public static void main(String[] arguments) throws IOException {
    Collector read = Saved.read(Path.of(arguments[0]), 1000);
    System.out.print(read.frames.size() + " frames, gaps " + read.gaps);
  }

  @Test
  void capturesAreReadInConstantMemory(@TempDir Path folder) throws Exception {
    Files.write(folder.resolve("a.sigmf-data"), new byte[CAPTURES]);
    Path meta = folder.resolve("a.sigmf-meta");
    try (Writer json = Files.newBufferedWriter(meta)) {
      json.write("{\"global\": {\"core:datatype\": \"ri8\"}, \"captures\": [");
      for (int i = 0; i < CAPTURES; i++) {
        json.write("{\"core:sample_start\": " + i + "},\n");
      }
      json.write("{\"core:sample_start\": 400000, \"core:global_index\": 400007}]}");
    }
    try (Child reader =
        Child.start(
            ProcessHandle.current().info().command().orElseThrow(),
            "-Xmx32m",
            "-XX:TieredStopAtLevel=1",
            "--class-path=" + System.getProperty("java.class.path"),
            ManyCapturesIT.class.getName(),
            meta.toString())) {
      assertEquals(0, reader.awaitExit(), reader::err);
      assertEquals("400 frames, gaps [7]", reader.out());
    }
  }
}
