package org.polarflip.tool.probe;

import java.util.function.Supplier;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.Engine;
import org.polarflip.decode.Job;
import org.polarflip.decode.Scheme;
import org.polarflip.decode.Supervisor;

/**
 * Turns a received frame into the soft values of its code bits. It gives the scheme an engine that
 * only records its input, so position maps and scramblers are undone by the receiver's own code.
 */
final class CodeBitExtractor {
  private final PolarCode code;
  private final Decoder chain;
  private float[] codeBits = {};

  CodeBitExtractor(Scheme scheme) {
    code = scheme.code();
    chain =
        scheme
            .plan(
                new InputRecorder(), DecoderSettings.defaults().withGuard(false).withRescue("off"))
            .get();
  }

  /**
   * The values in natural order, with 0 for a bit that is not sent, scaled to a mean magnitude of
   * 1.
   */
  float[] codeBits(float[] frame) {
    codeBits = new float[code.length()];
    chain.decode(frame);
    double magnitudes = Double.MIN_NORMAL;
    for (float value : codeBits) {
      magnitudes += Math.abs(value);
    }
    for (int i = 0; i < codeBits.length; i++) {
      codeBits[i] = (float) (codeBits[i] / magnitudes * codeBits.length);
    }
    return codeBits;
  }

  private final class InputRecorder implements Engine, Decoder {
    @Override
    public Supplier<Decoder> plan(PolarCode planned, DecoderSettings settings) {
      return () -> this;
    }

    @Override
    public String description() {
      return "keeps its input";
    }

    @Override
    public int preferredBatch() {
      return 1;
    }

    @Override
    public void decode(Job[] jobs, int count, Supervisor supervisor) {
      for (int i = 0; i < codeBits.length; i++) {
        codeBits[code.codeBitAt(i)] = Samples.finite(jobs[0].value(i));
      }
    }
  }
}
