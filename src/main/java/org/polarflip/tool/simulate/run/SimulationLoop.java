package org.polarflip.tool.simulate.run;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.Engine;
import org.polarflip.decode.ListEngine;
import org.polarflip.tool.simulate.BitErrors;
import org.polarflip.tool.simulate.DecoderSpec;
import org.polarflip.tool.simulate.ErrorCounter;
import org.polarflip.tool.simulate.ErrorCounts;
import org.polarflip.tool.simulate.NoisyBatch;
import org.polarflip.tool.simulate.Point;
import org.polarflip.tool.simulate.Run;
import org.polarflip.tool.simulate.Shard;
import org.polarflip.tool.simulate.baseline.BeliefPropagation;
import org.polarflip.tool.simulate.baseline.LdpcCode;
import org.polarflip.tool.simulate.baseline.OracleCounters;

/** The whole loop for one thread: source, encoder, channel, decoders and counts. */
final class SimulationLoop {
  private static final int MIN_BATCH = 32;

  private final NoisyBatch batch;
  private final List<ErrorCounter> counters = new ArrayList<>();

  private SimulationLoop(
      Run run, Supplier<Decoder> uncheckedSc, Map<DecoderSpec, Supplier<Decoder>> plans) {
    Point point = run.point();
    Map<DecoderSpec, Decoder> decoders = new HashMap<>();
    plans.forEach((spec, plan) -> decoders.put(spec, plan.get()));
    int preferred = decoders.values().stream().mapToInt(Decoder::preferredBatch).max().orElse(0);
    int capacity = Math.min(Math.max(MIN_BATCH, preferred), blockFrames(point));
    batch = new NoisyBatch(point, capacity);
    BitErrors bitErrors = new BitErrors(uncheckedSc.get(), capacity);
    OracleCounters oracle = new OracleCounters(point, run.decoders(), capacity);
    for (DecoderSpec spec : run.decoders()) {
      counters.add(
          switch (spec.kind()) {
            case IDEAL -> oracle.ideal(spec.maxOrder(), bitErrors);
            case RANK -> oracle.rank(spec.alpha());
            case LDPC -> new BeliefPropagation(LdpcCode.of(point.scheme().frameLength()));
            case SC, SCFLIP, DSCFLIP, SCL ->
                new EngineCounter(Objects.requireNonNull(decoders.get(spec)), bitErrors, capacity);
          });
    }
  }

  /** Does the work that the threads of a run share. */
  static Supplier<SimulationLoop> plan(Run run) {
    Point point = run.point();
    Engine engine = point.assumptions().engine();
    Map<DecoderSpec, Supplier<Decoder>> plans = new HashMap<>();
    for (DecoderSpec spec : run.decoders()) {
      switch (spec.kind()) {
        case SC, SCFLIP, DSCFLIP ->
            plans.put(spec, point.plan(engine, spec.applyTo(point.settings())));
        case SCL ->
            plans.put(
                spec,
                point.plan(ListEngine.of(spec.listSize(), engine), spec.applyTo(point.settings())));
        case IDEAL, RANK, LDPC -> {}
      }
    }
    Supplier<Decoder> uncheckedSc = BitErrors.plan(point);
    return () -> new SimulationLoop(run, uncheckedSc, plans);
  }

  /**
   * The frames between two checks of the error limit. Saved counts depend on it, so it must never
   * change.
   */
  static int blockFrames(Point point) {
    return Math.max(
        64, Math.min(1024, Integer.highestOneBit((1 << 20) / point.scheme().frameLength())));
  }

  /**
   * Counts a shard's frames from one number up to another, or fewer if it is told to stop.
   *
   * @param countsByDecoder by the decoder's index in the run; decoders that are not in it are
   *     skipped
   */
  void count(
      Shard shard,
      long from,
      long to,
      Map<Integer, ErrorCounts> countsByDecoder,
      BooleanSupplier stop) {
    for (long first = from; first < to && !stop.getAsBoolean(); first += batch.size()) {
      batch.fill(shard, first, (int) Math.min(batch.capacity(), to - first));
      countsByDecoder.forEach(
          (index, counts) -> {
            counters.get(index).count(batch, counts);
            counts.frames += batch.size();
          });
    }
  }
}
