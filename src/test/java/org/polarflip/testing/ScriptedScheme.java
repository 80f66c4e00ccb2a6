package org.polarflip.testing;

import java.util.function.Consumer;
import java.util.function.Supplier;
import org.polarflip.code.Encoder;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.Engine;
import org.polarflip.decode.Job;
import org.polarflip.decode.ReferenceEngine;
import org.polarflip.decode.Scheme;
import org.polarflip.decode.Supervisor;
import org.polarflip.receiver.Link;

/** A scheme whose frames end as a script says, for tests of all that is around the decoder. */
public record ScriptedScheme(int frameLength, int payloadBits, Consumer<Job> script)
    implements Scheme, Decoder {
  public static final int BATCH = 256;
  private static final PolarCode CODE = PolarCode.builder(64, 21).build();

  public Link link(String name) {
    return new Link(name, this, DecoderSettings.defaults(), ReferenceEngine.minSum());
  }

  @Override
  public PolarCode code() {
    return CODE;
  }

  @Override
  public Encoder newEncoder() {
    throw new UnsupportedOperationException();
  }

  @Override
  public Supplier<Decoder> plan(Engine engine, DecoderSettings settings) {
    return () -> this;
  }

  @Override
  public int preferredBatch() {
    return BATCH;
  }

  @Override
  public void decode(Job[] jobs, int count, Supervisor supervisor) {
    for (int i = 0; i < count; i++) {
      jobs[i].begin(frameLength);
      jobs[i].result().payloadBuffer(payloadBits);
      script.accept(jobs[i]);
    }
  }
}
