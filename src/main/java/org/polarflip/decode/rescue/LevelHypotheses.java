package org.polarflip.decode.rescue;

import org.polarflip.decode.Job;
import org.polarflip.decode.rescue.GainTracker.Variation;
import org.polarflip.signal.TrimmedMoments;

/**
 * Looks in a frame's values for a DC offset, for bursts of interference ({@link PulseBlanker}) and
 * for a level that varies ({@link GainTracker}). Each finding gives a <em>hypothesis</em>: a copy
 * of the frame with that disturbance undone. The hypotheses come likeliest first, and depend on the
 * one frame alone. Not thread-safe.
 */
final class LevelHypotheses {
  /** The most hypotheses of one frame. Each costs attempts, and gives noise another chance. */
  static final int MOST = 2;

  /** Values are capped at this many typical magnitudes, which keeps every sum finite. */
  private static final float LARGEST = 1000;

  /** A mean is an offset from so many standard deviations on: 5 undisturbed frames in 10,000. */
  private static final double OFFSET_DEVIATIONS = 3.5;

  /**
   * An offset pushes the values of one sign outwards, so its mean takes in magnitudes up to this
   * multiple of the largest ordinary one. A round figure.
   */
  private static final double OFFSET_CEILING = 1.25;

  /**
   * Gaussian noise has a moment ratio of 0.637, and any signal in it more. If the ordinary values
   * have less than this, a little below that, the demodulator has weighted them. Then the large
   * values are the best ones, and no interference.
   */
  private static final double LEAST_UNWEIGHTED_MOMENT_RATIO = 0.615;

  /** Code bits change sign at every other value. A frame must do so at one in this many. */
  private static final int VALUES_PER_SIGN_CHANGE = 8;

  private final int length;

  /** The frame, divided by its typical magnitude. */
  private final float[] values;

  private final float[] centred;
  private final float[][] hypotheses;
  private final TrimmedMoments ordinary = new TrimmedMoments();
  private final PulseBlanker blanker;
  private final GainTracker tracker;
  private float typicalMagnitude;
  private int count;
  private boolean firstIsLikely;

  LevelHypotheses(int length) {
    this.length = length;
    values = new float[length];
    centred = new float[length];
    hypotheses = new float[MOST][length];
    blanker = new PulseBlanker(length);
    tracker = new GainTracker(length);
  }

  /** Makes a frame's hypotheses, and returns how many there are. */
  int findFor(Job frame) {
    count = 0;
    firstIsLikely = false;
    if (!load(frame)) {
      return 0;
    }
    ordinary.measure(values);
    double magnitude = typicalMagnitude * ordinary.meanMagnitude();
    float offset = offset();
    if (offset != 0) {
      addCentred(offset);
      ordinary.measure(values);
    }
    // A code word with more zeros than ones has a mean too, so the values also count as they are.
    addWeighted(values);
    for (int i = 0; i < count; i++) {
      rescale(hypotheses[i], magnitude);
    }
    return count;
  }

  /** A hypothesis's values, which are valid until the next frame's are made. */
  float[] hypothesis(int index) {
    return hypotheses[index];
  }

  /** Whether the first hypothesis is more likely right than the frame as it came. */
  boolean firstIsLikely() {
    return firstIsLikely;
  }

  /** Copies the values, with a typical magnitude of 1 and NaNs erased; false for silence. */
  private boolean load(Job frame) {
    // A float's bits grow with its logarithm, so their mean gives about the geometric mean.
    long bitSum = 0;
    int summed = 0;
    for (int i = 0; i < length; i++) {
      values[i] = frame.value(i);
      float magnitude = Math.abs(values[i]);
      if (magnitude > 0 && magnitude <= Float.MAX_VALUE) {
        bitSum += Float.floatToRawIntBits(magnitude);
        summed++;
      }
    }
    typicalMagnitude = Float.intBitsToFloat((int) (bitSum / Math.max(1, summed)));
    if (typicalMagnitude < Float.MIN_NORMAL) {
      return false;
    }
    float gain = 1 / typicalMagnitude;
    for (int i = 0; i < length; i++) {
      float value = values[i] * gain;
      values[i] =
          Math.abs(value) <= LARGEST ? value : value > 0 ? LARGEST : value < 0 ? -LARGEST : 0;
    }
    return true;
  }

  /** The mean of the values that are no outliers, or 0 if chance explains it. */
  private float offset() {
    float ceiling = (float) (OFFSET_CEILING * ordinary.ceiling());
    float sum = 0;
    int kept = 0;
    for (float value : values) {
      if (value != 0 && Math.abs(value) <= ceiling) {
        sum += value;
        kept++;
      }
    }
    return Math.abs(sum) > OFFSET_DEVIATIONS * Math.sqrt(kept * ordinary.power()) ? sum / kept : 0;
  }

  /** Adds one hypothesis: without the offset, and weighted too if that is likely to be right. */
  private void addCentred(float offset) {
    for (int i = 0; i < length; i++) {
      centred[i] = values[i] == 0 ? 0 : values[i] - offset;
    }
    ordinary.measure(centred);
    addWeighted(centred);
    if (!firstIsLikely) {
      System.arraycopy(centred, 0, hypotheses[0], 0, length);
    }
    count = 1;
    firstIsLikely = true;
  }

  /** Adds the hypotheses that weight these values, whose moments have just been measured. */
  private void addWeighted(float[] source) {
    boolean first = count == 0;
    boolean outliers = ordinary.power() > 0 && blanker.detectsOutliers(ordinary);
    boolean interference = outliers && ordinary.momentRatio() > LEAST_UNWEIGHTED_MOMENT_RATIO;
    Variation variation = tracker.detect(source);
    boolean varies = variation != Variation.NONE && signsChangeOften(source);
    // The top of a fade looks like a pulse, and a pulse like noise that varies.
    boolean trackerFirst = varies && (variation == Variation.SIGNAL || !interference);
    if (trackerFirst) {
      tracker.weight(source, hypotheses[count++]);
    }
    if (outliers && count < MOST) {
      blanker.weight(source, ordinary, hypotheses[count++]);
    }
    if (varies && !trackerFirst && count < MOST) {
      tracker.weight(source, hypotheses[count++]);
    }
    firstIsLikely |= first && (varies || interference);
  }

  /** False for a slow tone, which would look like a code word once its level was evened out. */
  private boolean signsChangeOften(float[] source) {
    int changes = 0;
    for (int i = 1; i < length; i++) {
      changes += source[i] * source[i - 1] < 0 ? 1 : 0;
    }
    return VALUES_PER_SIGN_CHANGE * changes > length;
  }

  /** Gives a hypothesis the frame's own scale, which matters where the user has named one. */
  private void rescale(float[] hypothesis, double meanMagnitude) {
    double sum = Double.MIN_NORMAL;
    for (float value : hypothesis) {
      sum += Math.abs(value);
    }
    double gain = meanMagnitude * length / sum;
    for (int i = 0; i < length; i++) {
      hypothesis[i] = (float) (hypothesis[i] * gain);
    }
  }
}
