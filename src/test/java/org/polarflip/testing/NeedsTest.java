package org.polarflip.testing;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.opentest4j.AssertionFailedError;
import org.opentest4j.TestAbortedException;

class NeedsTest {
  @TempDir Path folder;

  @Test
  void withNoOutsideDataEvenCiSkips() {
    assertThrows(
        TestAbortedException.class, () -> Needs.within(folder.resolve("absent"), "a", true));
  }

  @Test
  void withOutsideDataCiSkipsNothing() throws IOException {
    assertThrows(AssertionFailedError.class, () -> Needs.within(folder, "a", true));
    assertThrows(TestAbortedException.class, () -> Needs.within(folder, "a", false));
    assertEquals(Files.createFile(folder.resolve("a")), Needs.within(folder, "a", true));
  }
}
