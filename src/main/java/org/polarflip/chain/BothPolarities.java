package org.polarflip.chain;

import java.util.Arrays;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.DecoderWrapper;
import org.polarflip.decode.Job;
import org.polarflip.decode.Scheme;
import org.polarflip.decode.Status;

/**
 * Either polarity for a shortened code. An engine finds an inverted frame as the inverse of a code
 * word, but shortened bits are not sent and so stay 0. Such frames are read both ways up: first
 * with plain SC, then with all attempts. As in an engine, an attempt covers both polarities.
 */
public final class BothPolarities extends DecoderWrapper {
  /** A frame, and the job that tries it one way up. */
  private static final class Reading {
    final Job trial;
    final float[] negated;
    Job frame;
    boolean open;

    Reading(int length, int index) {
      trial = new Job().tag(index);
      negated = new float[length];
      frame = trial;
    }
  }

  private final Inner inner;
  private final int length;
  private final int attempts;
  private final Reading[] readings;
  private final Job[] batch;
  private boolean inverted;
  private boolean plainSc;

  private BothPolarities(int length, int attempts, Decoder inner) {
    this.length = length;
    this.attempts = attempts;
    readings = new Reading[inner.preferredBatch()];
    Arrays.setAll(readings, index -> new Reading(length, index));
    batch = new Job[readings.length];
    this.inner = wrap(inner, trial -> readings[trial.tag()].frame, this::keepBest);
  }

  private static boolean isNeeded(PolarCode code, DecoderSettings settings) {
    return settings.eitherPolarity()
        && IntStream.range(0, code.length()).anyMatch(i -> code.copies(i) == PolarCode.SHORTENED);
  }

  /** The settings of the engine below {@link #around}. */
  public static DecoderSettings forEngine(PolarCode code, DecoderSettings settings) {
    return isNeeded(code, settings) ? settings.withEitherPolarity(false) : settings;
  }

  /** Adds the inverted reading to a scheme's decoders, if their engine cannot do without it. */
  public static Supplier<Decoder> around(
      Scheme scheme, DecoderSettings settings, Supplier<Decoder> decoders) {
    return isNeeded(scheme.code(), settings)
        ? () -> new BothPolarities(scheme.frameLength(), settings.attempts(), decoders.get())
        : decoders;
  }

  @Override
  public int preferredBatch() {
    return readings.length;
  }

  @Override
  protected void decodeFrames(Job[] jobs, int count) {
    for (int first = 0; first < count; first += readings.length) {
      int used = Math.min(readings.length, count - first);
      for (int i = 0; i < used; i++) {
        jobs[first + i].begin(length);
        readings[i].frame = jobs[first + i];
        readings[i].open = true;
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
      Reading reading = readings[i];
      if (reading.open && !(plainSc && reading.frame.request().listPaths() > 0)) {
        batch[count++] = load(reading);
      }
    }
    if (count > 0) {
      inner.decode(batch, count);
    }
  }

  private Job load(Reading reading) {
    Job trial = reading.trial.takeRequests(reading.frame);
    if (inverted) {
      for (int i = 0; i < length; i++) {
        reading.negated[i] = -reading.frame.value(i);
      }
      trial.input(reading.negated, 0);
    } else {
      Readings.share(reading.frame, trial);
    }
    return plainSc ? trial.limits(0, 1) : trial;
  }

  /** Gives each frame the best of its results. */
  private void keepBest(Job trial) {
    Reading reading = readings[trial.tag()];
    Job frame = reading.frame;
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
      reading.open = false;
      supervisor().finished(frame);
    }
  }
}
