package org.polarflip.decode.guard;

import java.util.Arrays;
import java.util.function.Supplier;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.DecoderWrapper;
import org.polarflip.decode.GuardFinding;
import org.polarflip.decode.Job;
import org.polarflip.decode.Scheme;
import org.polarflip.decode.Status;
import org.polarflip.signal.FrameStatistics;

/**
 * Reads a frame again, about the midpoint of its levels, if it leans to one side of zero and gave
 * no payload or one that an offset gives too. Bits, unsigned numbers and probabilities decode so.
 */
public final class DcRemoval extends DecoderWrapper {
  private static final int MAX_BATCH = 32;
  private static final int MAX_BATCH_VALUES = 32 * 1024;

  /** Enough values to tell whether a frame leans. */
  private static final int SAMPLE = 128;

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

  private final FrameStatistics sample = new FrameStatistics();
  private final Inner asReceived;
  private final Inner afterCentring;
  private final int length;
  private final int payloadBits;
  private final OneSidedInput spread;
  private final Reading[] readings;
  private final Job[] batch;
  private Job[] leaning = {};
  private int leaningCount;

  private DcRemoval(Scheme scheme, Decoder inner) {
    length = scheme.frameLength();
    payloadBits = scheme.payloadBits();
    spread = new OneSidedInput(length);
    readings = new Reading[Math.max(1, Math.min(MAX_BATCH, MAX_BATCH_VALUES / length))];
    Arrays.setAll(readings, index -> new Reading(length, index));
    batch = Arrays.stream(readings).map(reading -> reading.centred).toArray(Job[]::new);
    asReceived = wrap(inner, this::holdBackIfLeaning);
    afterCentring = wrap(inner, centred -> readings[centred.tag()].frame, this::keepBetter);
  }

  /** Adds the second reading to a scheme's decoders, unless the guard is off. */
  public static Supplier<Decoder> around(
      Scheme scheme, DecoderSettings settings, Supplier<Decoder> decoders) {
    return settings.guard() ? () -> new DcRemoval(scheme, decoders.get()) : decoders;
  }

  @Override
  public int preferredBatch() {
    return asReceived.preferredBatch();
  }

  @Override
  protected void decodeFrames(Job[] jobs, int count) {
    if (leaning.length < count) {
      leaning = new Job[count];
    }
    leaningCount = 0;
    asReceived.decode(jobs, count);
    int used = 0;
    for (int i = 0; i < leaningCount; i++) {
      spread.measure(leaning[i], 0);
      if (spread.varies()) {
        centre(leaning[i], readings[used++]);
      } else {
        supervisor().finished(leaning[i]);
      }
      if (used == batch.length || (used > 0 && i == leaningCount - 1)) {
        afterCentring.decode(batch, used);
        used = 0;
      }
    }
  }

  private boolean leans(Job frame) {
    // Erasures say nothing, so the sample goes on past them.
    int end = 0;
    for (int sampled = 0; end < length && sampled < SAMPLE; end++) {
      float value = frame.value(end);
      sampled += value != 0 && Float.isFinite(value) ? 1 : 0;
    }
    return sample.measure(frame, 0, end).isMostlyOneSided();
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
    double share = centred.result().esN0() / (centred.result().esN0() + 0.5);
    return centred.result().finding() != GuardFinding.ZEROS_OR_OFFSET
        && Guard.gaussianEvidence(length, share) >= payloadBits + MARGIN_BITS;
  }

  /** Passes on the frames that need no second reading, and holds back the others. */
  private void holdBackIfLeaning(Job frame) {
    boolean open =
        frame.status() == Status.OK
            ? frame.result().finding() == GuardFinding.ZEROS_OR_OFFSET
            : frame.status() != Status.DROPPED;
    if (open && leans(frame)) {
      leaning[leaningCount++] = frame;
    } else {
      supervisor().finished(frame);
    }
  }

  /** Gives each frame the better of its two results. */
  private void keepBetter(Job centred) {
    Reading reading = readings[centred.tag()];
    boolean decoded = centred.status() == Status.OK;
    if (reading.twoLevels || (decoded && standsOut(centred))) {
      reading.frame.takeResult(centred);
      if (!decoded) {
        reading.frame.result().setFinding(GuardFinding.ONE_SIDED);
      } else if (centred.result().finding() == GuardFinding.NONE) {
        reading.frame.result().setFinding(GuardFinding.CENTRED);
      }
    }
    supervisor().finished(reading.frame);
  }
}
