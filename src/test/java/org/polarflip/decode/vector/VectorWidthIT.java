package org.polarflip.decode.vector;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.polarflip.decode.vector.kernel.Simd;
import org.polarflip.testing.Child;
import org.polarflip.testing.OnVectors;

/**
 * At each vector width the compiled engine gives the scalar results and allocates nothing. An
 * operation that the JIT cannot compile at some width allocates, so this finds those too.
 */
@OnVectors
class VectorWidthIT {
  private static final String MODULE = "--add-modules=jdk.incubator.vector";

  /** Newer JDKs make a shuffle with a comparison, which they compile only where there is AVX. */
  private static final String LEAST_AVX =
      Runtime.version().feature() > 17 ? " -XX:UseAVX=1" : " -XX:UseAVX=0";

  /** Each takes many seconds to compile, so 256 bits are forced only where that is not the best. */
  static Stream<Arguments> jvms() {
    return Stream.of(
            arguments(MODULE, "-bit vectors"),
            Simd.WIDTH > 32 ? arguments(MODULE + " -XX:UseAVX=2", "-bit vectors") : null,
            arguments(MODULE + LEAST_AVX + " -XX:MaxVectorSize=16", "128-bit vectors"),
            arguments(MODULE + " -XX:TieredStopAtLevel=1", "optimising compiler"),
            arguments("-Xshare:auto", "--add-modules"))
        .filter(Objects::nonNull);
  }

  @ParameterizedTest
  @MethodSource("jvms")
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
