package org.polarflip.decode.vector;

import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.polarflip.Internal;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.Engine;
import org.polarflip.decode.guard.Calibration;
import org.polarflip.decode.vector.kernel.ScalarKernels;
import org.polarflip.decode.vector.kernel.SimdKernels;
import org.polarflip.decode.vector.sc.DecodePlan;

/**
 * D-SCFlip and a list in 8-bit fixed point. Its results are the same at every vector width and in
 * scalar code.
 */
public final class VectorEngine implements Engine {
  private static final Optional<String> OBSTACLE = VectorSupport.obstacle();
  private static final Engine BEST =
      OBSTACLE.map(VectorEngine::scalarBecause).orElseGet(VectorEngine::onVectors);

  private final Function<Calibration, Supplier<Decoder>> planner;
  private final String description;

  VectorEngine(Function<Calibration, Supplier<Decoder>> planner, String description) {
    this.planner = planner;
    this.description = description;
  }

  /**
   * On the widest vectors that this JVM compiles, or in scalar code; its description says which.
   */
  public static Engine best() {
    return BEST;
  }

  /** In scalar code, whatever the JVM. */
  public static Engine scalar() {
    return scalarBecause("as asked");
  }

  @Override
  public Supplier<Decoder> plan(PolarCode code, DecoderSettings settings) {
    return planner.apply(new Calibration(code, settings));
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
        calibration -> decodersOf(DecodePlan.scalar(calibration, 1)),
        "vector engine in its slow scalar fallback: " + reason);
  }

  /** Whether {@link #best} runs on vectors. */
  static boolean hasVectors() {
    return OBSTACLE.isEmpty();
  }

  private static Engine onVectors() {
    return new VectorEngine(
        calibration -> decodersOf(vectorPlan(calibration)),
        "vector engine, " + VectorSupport.width() * Byte.SIZE + "-bit vectors");
  }

  /** The first call loads the Vector API. */
  static DecodePlan vectorPlan(Calibration calibration) {
    if (!VectorSupport.load()) {
      return DecodePlan.scalar(calibration, 1);
    }
    ScalarKernels kernels = new SimdKernels();
    return new DecodePlan(calibration, kernels, kernels.maxLanes());
  }

  private static Supplier<Decoder> decodersOf(DecodePlan plan) {
    return () -> new VectorDecoder(plan);
  }
}
