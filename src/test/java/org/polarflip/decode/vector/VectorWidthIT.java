package org.polarflip.decode.vector;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.polarflip.testing.Child;

/**
 * At each vector width the compiled engine gives the scalar results and allocates nothing. An
 * operation that the JIT cannot compile at some width allocates, so this finds those too.
 */
class VectorWidthIT {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      --add-modules=jdk.incubator.vector                                                 | -bit vectors
      --add-modules=jdk.incubator.vector -XX:UseAVX=2                                    | -bit vectors
      --add-modules=jdk.incubator.vector -XX:UseAVX=0 -XX:MaxVectorSize=16               | 128-bit vectors
      --add-modules=jdk.incubator.vector -XX:TieredStopAtLevel=1                         | optimising compiler
      -Xshare:auto                                                                       | --add-modules
      """)
  void sameResultsAndNoAllocation(String flags, String description) throws Exception {
    JvmProbe scalar = new JvmProbe(VectorEngine.scalar());
    scalar.round();
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:+IgnoreUnrecognizedVMOptions",
                "-Xbatch",
                "@src/config/jvm.options"));
    command.addAll(List.of(flags.split(" ")));
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), JvmProbe.class.getName()));
    try (Child jvm = new Child(new ProcessBuilder(command))) {
      assertEquals(0, jvm.awaitExit(), jvm.err());
      List<String> lines = jvm.out().lines().toList();
      assertTrue(lines.get(0).contains(description), lines.get(0));
      assertEquals(Integer.toString(scalar.digest()), lines.get(1));
      assertEquals("0 bytes allocated in the last round", lines.get(2));
    }
  }
}
