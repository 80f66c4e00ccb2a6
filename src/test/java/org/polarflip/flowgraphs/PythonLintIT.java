package org.polarflip.flowgraphs;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.polarflip.testing.Child;
import org.polarflip.testing.Needs;

class PythonLintIT {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "flake8 .",
        "mypy --config-file flowgraphs/mypy.ini --cache-dir target/mypy flowgraphs src/main/python src/build/python"
      })
  void findsNothing(String command) throws Exception {
    Needs.pythonModule(command.substring(0, command.indexOf(' ')));
    Needs.pythonModule("gnuradio");
    try (Child linter = Child.start((Needs.PYTHON + " -m " + command).split(" "))) {
      assertEquals(0, linter.awaitExit(), () -> linter.out() + linter.err());
    }
  }
}
