package org.polarflip.decode.symbols;

import java.util.Arrays;
import java.util.function.Supplier;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.DecoderWrapper;
import org.polarflip.decode.Job;
import org.polarflip.decode.Scheme;
import org.polarflip.decode.Status;
import org.polarflip.decode.guard.OperatingPoint;
import org.polarflip.signal.symbols.Modulation;
import org.polarflip.signal.symbols.PhaseHarmonic;

/**
 * The outermost decoder of a link that takes complex symbols. Every such frame gets one SC pass
 * under a first estimate of its channel, and those that fail go on to {@link CarrierRescue}. A job
 * of soft values passes through.
 */
public final class SymbolDecoder extends DecoderWrapper {
  private final Inner softDecoder;
  private final Demodulator demodulator;
  private final ChannelPasses firstPasses;
  private final CarrierRescue rescue;
  private Job[] softFrames = {};

  private SymbolDecoder(Demodulator demodulator, DecoderSettings settings, Decoder inner) {
    this.demodulator = demodulator;
    softDecoder = wrap(inner, frame -> supervisor().finished(frame));
    firstPasses = new ChannelPasses(this, inner, demodulator);
    rescue = new CarrierRescue(demodulator, settings, new ChannelPasses(this, inner, demodulator));
  }

  /** Puts the stage before a scheme's decoders, which were planned with these settings. */
  public static Supplier<Decoder> around(
      Scheme scheme, Modulation modulation, DecoderSettings settings, Supplier<Decoder> decoders) {
    double esN0 = waterfallEsN0(scheme, modulation);
    PhaseHarmonic harmonic =
        modulation.searchesCarrier() ? new PhaseHarmonic(modulation.constellation(), esN0) : null;
    return () ->
        new SymbolDecoder(
            new Demodulator(modulation, scheme, esN0, harmonic), settings, decoders.get());
  }

  /** About the Es/N0 of a symbol, as a ratio, at which SC loses one frame in ten. */
  public static double waterfallEsN0(Scheme scheme, Modulation modulation) {
    double valueEsN0Db = OperatingPoint.waterfall(scheme.code()).esN0Db();
    return modulation.symbolEsN0(StrictMath.pow(10, valueEsN0Db / 10));
  }

  @Override
  public int preferredBatch() {
    return softDecoder.preferredBatch();
  }

  @Override
  protected void decodeFrames(Job[] jobs, int count) {
    if (softFrames.length < count) {
      softFrames = new Job[count];
    }
    int softCount = 0;
    firstPasses.clear();
    for (int i = 0; i < count; i++) {
      if (jobs[i].symbolCount() == 0) {
        softFrames[softCount++] = jobs[i];
      } else {
        addFirstPass(jobs[i]);
      }
      if (firstPasses.isFull() || i == count - 1) {
        runFirstPasses();
      }
    }
    if (softCount > 0) {
      softDecoder.decode(softFrames, softCount);
      Arrays.fill(softFrames, 0, softCount, null);
    }
  }

  private void addFirstPass(Job frame) {
    demodulator.load(frame);
    frame.result().clear();
    frame
        .result()
        .setInputReport(demodulator.symbols.nans(), demodulator.symbols.infinities(), false);
    ChannelPass pass = firstPasses.next(frame);
    demodulator.estimate(pass.channel);
    pass.needsSecondLook = demodulator.rotations() > 1;
    firstPasses.addSc(pass, 0, 1);
  }

  private void runFirstPasses() {
    firstPasses.run();
    // The frames that have passed do not wait for the others' rescue.
    for (int i = 0; i < firstPasses.size(); i++) {
      ChannelPass pass = firstPasses.get(i);
      if (isSettled(pass)) {
        demodulator.report(pass.frame, pass.job, pass.channel);
        supervisor().finished(pass.frame);
      }
    }
    for (int i = 0; i < firstPasses.size(); i++) {
      ChannelPass pass = firstPasses.get(i);
      if (!isSettled(pass)) {
        rescue.run(pass, supervisor());
        supervisor().finished(pass.frame);
      }
    }
    firstPasses.clear();
  }

  private static boolean isSettled(ChannelPass pass) {
    return pass.job.status() == Status.OK && !pass.needsSecondLook;
  }
}
