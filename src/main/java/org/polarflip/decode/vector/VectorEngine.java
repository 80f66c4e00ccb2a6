package org.polarflip.decode.vector;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.util.Optional;
import java.util.function.Supplier;
import org.polarflip.Internal;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.Engine;
import org.polarflip.decode.guard.Calibration;

/**
 * D-SCFlip and a list in 8-bit fixed point. Its results are the same at every vector width and in
 * scalar.
 */
public final class VectorEngine implements Engine {
  private static final Engine BEST = choose();

  private final Kernels kernels;
  private final int maxLanes;
  private final String description;

  VectorEngine(Kernels kernels, int maxLanes, String description) {
    this.maxLanes = Math.min(maxLanes, kernels.maxLanes());
    this.kernels = kernels;
    this.description = description;
  }

  /** On the widest vectors that this JVM compiles, or in scalar code; its description tells. */
  public static Engine best() {
    return BEST;
  }

  /** In scalar code, whatever the JVM. */
  public static Engine scalar() {
    return scalarBecause("as asked");
  }

  @Override
  public Supplier<Decoder> plan(PolarCode code, DecoderSettings settings) {
    Plan plan = new Plan(new Calibration(code, settings), kernels, maxLanes);
    return () -> new VectorDecoder(plan);
  }

  @Internal
  @Override
  public boolean servesListPasses() {
    return true;
  }

  @Override
  public String description() {
    return description;
  }

  private static Engine scalarBecause(String reason) {
    return new VectorEngine(
        new Kernels(), Byte.SIZE, "vector engine in its slow scalar fallback: " + reason);
  }

  private static Engine choose() {
    if (!hasVectorApi()) {
      return scalarBecause("start Java with --add-modules=jdk.incubator.vector");
    }
    // Vector code that is not compiled runs far slower than plain code, and nothing warns of it.
    boolean optimising =
        !System.getProperty("java.vm.info", "").contains("interpreted")
            && (option("TieredCompilation").equals(Optional.of("false"))
                || option("TieredStopAtLevel").equals(Optional.of("4")));
    if (!optimising || option("MaxVectorSize").isEmpty()) {
      return scalarBecause("this JVM does not run HotSpot's optimising compiler");
    }
    if (Simd.WIDTH < 16
        || option("UseSSE").filter(level -> Integer.parseInt(level) < 4).isPresent()) {
      return scalarBecause("this processor lacks 128-bit vector instructions");
    }
    return new VectorEngine(
        new SimdKernels(), Simd.WIDTH, "vector engine, " + Simd.WIDTH * Byte.SIZE + "-bit vectors");
  }

  private static boolean hasVectorApi() {
    try {
      Class.forName("jdk.incubator.vector.ByteVector", false, VectorEngine.class.getClassLoader());
      return true;
    } catch (ClassNotFoundException e) {
      return false;
    }
  }

  private static Optional<String> option(String name) {
    try {
      HotSpotDiagnosticMXBean vm =
          ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
      return vm == null ? Optional.empty() : Optional.of(vm.getVMOption(name).getValue());
    } catch (IllegalArgumentException | LinkageError unknownHere) {
      return Optional.empty();
    }
  }
}
