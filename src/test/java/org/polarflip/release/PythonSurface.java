package org.polarflip.release;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Path;
import java.util.List;
import org.polarflip.testing.Child;
import org.polarflip.testing.Needs;

/** What a Python program or a saved flowgraph can do with this checkout's module and blocks. */
final class PythonSurface {
  static final String FACTS = "python.txt";
  static final String CALLS = "python-calls.txt";

  private static final String SCRIPT = "src/test/python/release_surface.py";

  private PythonSurface() {}

  /** Names, signatures, and the blocks' fields and ports. */
  static List<String> facts() throws Exception {
    return lines(Child.start(Needs.PYTHON, SCRIPT));
  }

  /** Each line of a program, with its value. */
  static List<String> outcomes(Path calls) throws Exception {
    // GNU Radio logs to standard output too.
    return lines(Child.start(Needs.PYTHON, SCRIPT, calls.toString())).stream()
        .filter(line -> line.contains(CallList.ARROW))
        .toList();
  }

  private static List<String> lines(Child python) throws Exception {
    try (python) {
      assertEquals(0, python.awaitExit(), python::err);
      return python.out().lines().toList();
    }
  }
}
