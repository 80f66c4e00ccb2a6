package org.polarflip.testing;

import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.Engine;
import org.polarflip.decode.Job;
import org.polarflip.decode.Supervisor;

/** A real engine that first shows a hook each job that reaches it, with its supervisor. */
public record WatchedEngine(Engine engine, BiConsumer<Job, Supervisor> hook) implements Engine {
  @Override
  public Supplier<Decoder> plan(PolarCode code, DecoderSettings settings) {
    Supplier<Decoder> decoders = engine.plan(code, settings);
    return () -> new Watched(decoders.get(), hook);
  }

  @Override
  public boolean servesListPasses() {
    return engine.servesListPasses();
  }

  @Override
  public String description() {
    return engine.description();
  }

  private record Watched(Decoder inner, BiConsumer<Job, Supervisor> hook) implements Decoder {
    @Override
    public int preferredBatch() {
      return inner.preferredBatch();
    }

    @Override
    public void decode(Job[] jobs, int count, Supervisor supervisor) {
      for (int i = 0; i < count; i++) {
        hook.accept(jobs[i], supervisor);
      }
      inner.decode(jobs, count, supervisor);
    }
  }
}
