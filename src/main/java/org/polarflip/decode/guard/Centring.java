package org.polarflip.decode.guard;

import java.util.Arrays;
import java.util.function.Supplier;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.GuardFinding;
import org.polarflip.decode.Job;
import org.polarflip.decode.Scheme;
import org.polarflip.decode.Status;
import org.polarflip.decode.Supervisor;

/**
 * Reads a frame again, about the midpoint of its levels, if it leans to one side of zero and gave
 * no payload or one that an offset gives too. Bits, unsigned numbers and probabilities decode so.
 */
public final class Centring implements Decoder {
  private static final int MAX_BATCH = 32;
  private static final int MAX_BATCH_VALUES = 32 * 1024;

  /** Enough values to tell whether a frame leans. */
  private static final int SAMPLE = 128;

  /** Their sum over the sum of their magnitudes; levels 0 and 1 give 0.75 even in heavy noise. */
  private static final double LEAST_LEAN = 0.6;

  /** Keeps the noise on a true payload of zeros from passing for a word: once in 2^16 at most. */
  private static final double MARGIN_BITS = 12;

  /** A frame, and its centred copy. */
  private static final class Reading {
    final float[] values;
    final Job centred;
    Job frame;
    boolean twoLevels;

    Reading(int length, int index) {
      values = new float[length];
      centred = new Job().input(values, 0).tag(index);
      frame = centred;
    }
  }

  private final Decoder inner;
  private final int length;
  private final int payloadBits;
  private final Spread spread;
  private final Reading[] readings;
  private final Job[] batch;
  private final Supervisor firstWatch = new FirstWatch();
  private final Supervisor secondWatch = new SecondWatch();
  private Supervisor supervisor = Supervisor.NONE;
  private Job[] leaning = {};
  private int leaningCount;

  private Centring(Scheme scheme, Decoder inner) {
    this.inner = inner;
    length = scheme.frameLength();
    payloadBits = scheme.payloadBits();
    spread = new Spread(length);
    readings = new Reading[Math.max(1, Math.min(MAX_BATCH, MAX_BATCH_VALUES / length))];
    Arrays.setAll(readings, index -> new Reading(length, index));
    batch = Arrays.stream(readings).map(reading -> reading.centred).toArray(Job[]::new);
  }

  /** Adds the second reading to a scheme's decoders, unless the guard is off. */
  public static Supplier<Decoder> around(
      Scheme scheme, DecoderSettings settings, Supplier<Decoder> decoders) {
    return settings.guard() ? () -> new Centring(scheme, decoders.get()) : decoders;
  }

  @Override
  public int preferredBatch() {
    return inner.preferredBatch();
  }

  @Override
  public void decode(Job[] jobs, int count, Supervisor watching) {
    if (leaning.length < count) {
      leaning = new Job[count];
    }
    supervisor = watching;
    leaningCount = 0;
    inner.decode(jobs, count, firstWatch);
    int used = 0;
    for (int i = 0; i < leaningCount; i++) {
      spread.measure(leaning[i], 0);
      if (spread.varies()) {
        centre(leaning[i], readings[used++]);
      } else {
        supervisor.finished(leaning[i]);
      }
      if (used == batch.length || (used > 0 && i == leaningCount - 1)) {
        inner.decode(batch, used, secondWatch);
        used = 0;
      }
    }
  }

  private boolean leans(Job frame) {
    double sum = 0;
    double magnitudes = 0;
    for (int i = 0; i < Math.min(SAMPLE, length); i++) {
      float value = frame.value(i);
      if (Float.isFinite(value)) {
        sum += value;
        magnitudes += Math.abs(value);
      }
    }
    return Math.abs(sum) >= LEAST_LEAN * magnitudes;
  }

  private void centre(Job frame, Reading reading) {
    reading.frame = frame;
    reading.twoLevels = spread.hasTwoLevelsOnOneSide();
    float midpoint = (float) spread.midpoint();
    for (int i = 0; i < length; i++) {
      reading.values[i] = frame.value(i) - midpoint;
    }
    reading.centred.takeRequests(frame);
  }

  /** Whether a centred word is too good for the noise about one level to have given it. */
  private boolean standsOut(Job centred) {
    double share = centred.esN0() / (centred.esN0() + 0.5);
    return centred.finding() != GuardFinding.ZEROS_OR_OFFSET
        && Guard.gaussianEvidence(length, share) >= payloadBits + MARGIN_BITS;
  }

  /** Passes on the frames that need no second reading, and holds back the others. */
  private final class FirstWatch implements Supervisor {
    @Override
    public boolean mayContinue(Job frame) {
      return supervisor.mayContinue(frame);
    }

    @Override
    public void finished(Job frame) {
      boolean open =
          frame.status() == Status.OK
              ? frame.finding() == GuardFinding.ZEROS_OR_OFFSET
              : frame.status() != Status.DROPPED;
      if (open && leans(frame)) {
        leaning[leaningCount++] = frame;
      } else {
        supervisor.finished(frame);
      }
    }
  }

  /** Gives each frame the better of its two results. */
  private final class SecondWatch implements Supervisor {
    @Override
    public boolean mayContinue(Job centred) {
      return supervisor.mayContinue(readings[centred.tag()].frame);
    }

    @Override
    public void finished(Job centred) {
      Reading reading = readings[centred.tag()];
      boolean decoded = centred.status() == Status.OK;
      if (reading.twoLevels || (decoded && standsOut(centred))) {
        reading.frame.takeResult(centred);
        if (!decoded) {
          reading.frame.setFinding(GuardFinding.ONE_SIDED);
        } else if (centred.finding() == GuardFinding.NONE) {
          reading.frame.setFinding(GuardFinding.CENTRED);
        }
      }
      supervisor.finished(reading.frame);
    }
  }
}
