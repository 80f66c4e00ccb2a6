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
 * Decodes a frame again with the midpoint of its levels subtracted, if its values lie on one side
 * of zero. That is how bits, unsigned numbers and probabilities are decoded. It applies only to
 * frames that gave no payload, or the constant code word, which any offset gives too.
 */
public final class DcRemoval extends DecoderWrapper {
  /** The most frames, and the most values, that are copied and decoded at once; to bound memory. */
  private static final int MAX_BATCH = 32;

  private static final int MAX_BATCH_VALUES = 32 * 1024;

  /** Enough values to detect that a frame is one-sided. */
  private static final int SAMPLE_VALUES = 128;

  /**
   * Keeps the noise on a true payload of zeros from passing for a code word, but for once in 2^16
   * at most.
   */
  private static final double MARGIN_BITS = 12;

  /** A frame, and its centred copy. */
  private static final class CentredCopy {
    final float[] values;
    final Job centred;
    Job frame;
    boolean twoLevels;

    CentredCopy(int length, int index) {
      values = new float[length];
      centred = new Job().input(values, 0).tag(index);
      frame = centred;
    }
  }

  private final Inner asReceived;
  private final Inner afterCentring;
  private final int length;
  private final int payloadBits;
  private final OneSidedInput levels;
  private final CentredCopy[] copies;
  private final Job[] batch;
  private Job[] heldBack = {};
  private int heldBackCount;

  private DcRemoval(Scheme scheme, Decoder inner) {
    length = scheme.frameLength();
    payloadBits = scheme.payloadBits();
    levels = new OneSidedInput(length);
    copies = new CentredCopy[Math.max(1, Math.min(MAX_BATCH, MAX_BATCH_VALUES / length))];
    Arrays.setAll(copies, index -> new CentredCopy(length, index));
    batch = Arrays.stream(copies).map(copy -> copy.centred).toArray(Job[]::new);
    asReceived = wrap(inner, this::holdBackIfOneSided);
    afterCentring = wrap(inner, centred -> copies[centred.tag()].frame, this::keepBetter);
  }

  /** Wraps a scheme's decoders, unless the guard is off. */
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
    if (heldBack.length < count) {
      heldBack = new Job[count];
    }
    heldBackCount = 0;
    asReceived.decode(jobs, count);
    int used = 0;
    for (int i = 0; i < heldBackCount; i++) {
      levels.measure(heldBack[i], 0);
      if (levels.varies()) {
        centre(heldBack[i], copies[used++]);
      } else {
        supervisor().finished(heldBack[i]);
      }
      if (used == batch.length || (used > 0 && i == heldBackCount - 1)) {
        afterCentring.decode(batch, used);
        used = 0;
      }
    }
  }

  private boolean isOneSided(Job frame) {
    // This runs for every frame that fails, so it adds up only what it needs.
    double sum = 0;
    double magnitudeSum = 0;
    for (int i = 0, sampled = 0; i < length && sampled < SAMPLE_VALUES; i++) {
      float value = frame.value(i);
      // Erasures say nothing, so the sample goes on past them.
      if (value != 0 && Float.isFinite(value)) {
        sum += value;
        magnitudeSum += Math.abs(value);
        sampled++;
      }
    }
    return FrameStatistics.isMostlyOneSided(sum, magnitudeSum);
  }

  private void centre(Job frame, CentredCopy copy) {
    copy.frame = frame;
    copy.twoLevels = levels.hasTwoLevelsOnOneSide();
    float midpoint = (float) levels.midpoint();
    for (int i = 0; i < length; i++) {
      copy.values[i] = frame.value(i) - midpoint;
    }
    copy.centred.takeRequests(frame);
  }

  /**
   * Whether a centred code word fits too well to have come from the noise around a single level.
   */
  private boolean standsOut(Job centred) {
    double share = Evidence.signalShare(centred.result().esN0());
    return centred.result().finding() != GuardFinding.ZEROS_OR_OFFSET
        && Evidence.againstGaussianNoise(length, share) >= payloadBits + MARGIN_BITS;
  }

  /** Passes on the frames that need no second decoding, and holds back the others. */
  private void holdBackIfOneSided(Job frame) {
    boolean doubtful =
        frame.status() == Status.OK
            ? frame.result().finding() == GuardFinding.ZEROS_OR_OFFSET
            : frame.status() != Status.DROPPED;
    if (doubtful && isOneSided(frame)) {
      heldBack[heldBackCount++] = frame;
    } else {
      supervisor().finished(frame);
    }
  }

  /** Gives each frame the better of its two results. */
  private void keepBetter(Job centred) {
    CentredCopy copy = copies[centred.tag()];
    boolean decoded = centred.status() == Status.OK;
    if (copy.twoLevels || (decoded && standsOut(centred))) {
      copy.frame.takeResult(centred);
      if (!decoded) {
        copy.frame.result().setFinding(GuardFinding.ONE_SIDED);
      } else if (centred.result().finding() == GuardFinding.NONE) {
        copy.frame.result().setFinding(GuardFinding.CENTRED);
      }
    }
    supervisor().finished(copy.frame);
  }
}
