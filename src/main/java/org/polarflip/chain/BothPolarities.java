package org.polarflip.chain;

import java.util.Arrays;
import java.util.function.Supplier;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.DecoderWrapper;
import org.polarflip.decode.Job;
import org.polarflip.decode.Scheme;
import org.polarflip.decode.Status;

/**
 * Decodes a shortened code in either polarity. An engine finds an inverted frame as the inverse of
 * a code word, but shortened bits are not sent and so stay 0. Such frames are decoded both upright
 * and inverted: first with plain SC, then with all attempts. As in an engine, an attempt covers
 * both polarities.
 */
public final class BothPolarities extends DecoderWrapper {
  /** A frame, and the job that tries it in one polarity. */
  private static final class PendingFrame {
    final Job trial;
    final float[] negated;
    Job frame;
    boolean open;

    PendingFrame(int length, int index) {
      trial = new Job().tag(index);
      negated = new float[length];
      frame = trial;
    }
  }

  private final Inner inner;
  private final int length;
  private final int attempts;
  private final PendingFrame[] pendingFrames;
  private final Job[] batch;
  private boolean inverted;
  private boolean plainSc;

  private BothPolarities(int length, int attempts, Decoder inner) {
    this.length = length;
    this.attempts = attempts;
    pendingFrames = new PendingFrame[inner.preferredBatch()];
    Arrays.setAll(pendingFrames, index -> new PendingFrame(length, index));
    batch = new Job[pendingFrames.length];
    this.inner = wrap(inner, trial -> pendingFrames[trial.tag()].frame, this::keepBest);
  }

  private static boolean isNeeded(PolarCode code, DecoderSettings settings) {
    return settings.eitherPolarity() && code.shortenedBits().length > 0;
  }

  /** The settings of the engine below {@link #around}. */
  public static DecoderSettings forEngine(PolarCode code, DecoderSettings settings) {
    return isNeeded(code, settings) ? settings.withEitherPolarity(false) : settings;
  }

  /** Adds the inverted pass to a scheme's decoders, if their engine cannot do without it. */
  public static Supplier<Decoder> around(
      Scheme scheme, DecoderSettings settings, Supplier<Decoder> decoders) {
    return isNeeded(scheme.code(), settings)
        ? () -> new BothPolarities(scheme.frameLength(), settings.attempts(), decoders.get())
        : decoders;
  }

  @Override
  public int preferredBatch() {
    return pendingFrames.length;
  }

  @Override
  protected void decodeFrames(Job[] jobs, int count) {
    for (int first = 0; first < count; first += pendingFrames.length) {
      int used = Math.min(pendingFrames.length, count - first);
      for (int i = 0; i < used; i++) {
        jobs[first + i].begin(length);
        pendingFrames[i].frame = jobs[first + i];
        pendingFrames[i].open = true;
      }
      for (int round = 0; round < 4; round++) {
        plainSc = round < 2;
        inverted = round % 2 == 1;
        decodeRound(used);
      }
    }
  }

  private void decodeRound(int used) {
    int count = 0;
    for (int i = 0; i < used; i++) {
      PendingFrame pending = pendingFrames[i];
      if (pending.open && !(plainSc && pending.frame.request().listPaths() > 0)) {
        batch[count++] = load(pending);
      }
    }
    if (count > 0) {
      inner.decode(batch, count);
    }
  }

  private Job load(PendingFrame pending) {
    Job trial = pending.trial.takeRequests(pending.frame);
    if (inverted) {
      for (int i = 0; i < length; i++) {
        pending.negated[i] = -pending.frame.value(i);
      }
      trial.input(pending.negated, 0);
    } else {
      trial.inputOf(pending.frame);
    }
    return plainSc ? trial.limits(0, 1) : trial;
  }

  /** Gives each frame the best of its results. */
  private void keepBest(Job trial) {
    PendingFrame pending = pendingFrames[trial.tag()];
    Job frame = pending.frame;
    int spent = frame.extraAttempts();
    boolean decoded = trial.status() == Status.OK;
    if (decoded || !inverted || trial.status() != Status.CRC_FAILED) {
      frame.takeResult(trial);
    }
    if (decoded) {
      frame
          .result()
          .setFit(inverted, trial.result().crcMask(), trial.correctedBits(), trial.result().esN0());
    }
    frame.result().finish(frame.status(), Math.max(spent, trial.extraAttempts()));
    boolean last =
        inverted && (!plainSc || Math.min(attempts, frame.request().attemptLimit()) == 0);
    if (decoded || last || trial.status() == Status.DROPPED) {
      pending.open = false;
      supervisor().finished(frame);
    }
  }
}
