package org.polarflip.decode.vector;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The JVMs that the tests cannot start, by their flags. */
class VectorSupportTest {
  @ParameterizedTest
  @CsvSource({
    "17, UseSVE, 1, -XX:UseSVE=0",
    "17, UseSVE, 2, -XX:UseSVE=0",
    "17, UseSVE, 0, vectors",
    "21, UseSVE, 1, vectors",
    "17, UseJVMCICompiler, true, -XX:-UseJVMCICompiler",
    "17, UseJVMCICompiler, false, vectors"
  })
  void aCompilerThatCannotMakeVectorsIsNamedWithAWayOut(
      int release, String flag, String value, String expected) {
    Map<String, String> flags =
        new HashMap<>(Map.of("TieredStopAtLevel", "4", "MaxVectorSize", "32"));
    flags.put(flag, value);

    String verdict = VectorSupport.compilerObstacle(release, flags::getOrDefault).orElse("vectors");

    assertTrue(verdict.endsWith(expected), verdict);
  }
}
