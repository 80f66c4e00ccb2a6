package org.polarflip.decode.rescue;

import org.polarflip.decode.Job;
import org.polarflip.decode.rescue.GainTracker.Motion;
import org.polarflip.signal.TrimmedMoments;

/**
 * The second readings for which a frame's values give cause, the likeliest first. They are blind,
 * and depend on that frame alone. Not thread-safe.
 */
final class LevelHypotheses {
  static final int MOST = 2;

  /** In typical magnitudes. It keeps every sum finite. */
  private static final float LARGEST = 1000;

  /** How far the mean must lie from zero to be an offset, in deviations. */
  private static final double OFFSET_DEVIATIONS = 3.5;

  /**
   * Gaussian noise has a shape of 0.64, and any signal in it more. A bulk that is wider than this
   * comes from a demodulator that weights its values, and then the large ones are the best.
   */
  private static final double LEAST_UNWEIGHTED_SHAPE = 0.615;

  private final int length;
  private final float[] values;
  private final float[] centred;
  private final float[][] readings;
  private final TrimmedMoments bulk = new TrimmedMoments();
  private final PulseBlanker bursts;
  private final GainTracker level;
  private float unit;
  private int count;
  private boolean firstIsLikely;

  LevelHypotheses(int length) {
    this.length = length;
    values = new float[length];
    centred = new float[length];
    readings = new float[MOST][length];
    bursts = new PulseBlanker(length);
    level = new GainTracker(length);
  }

  /** Makes a frame's readings, and returns how many there are. */
  int findFor(Job frame) {
    count = 0;
    firstIsLikely = false;
    if (!load(frame)) {
      return 0;
    }
    bulk.measure(values);
    double magnitude = unit * bulk.meanMagnitude();
    float offset = offset();
    if (offset != 0) {
      readCentred(offset);
      bulk.measure(values);
    }
    // A word with more zeros than ones has a mean too, so the values also count as they are.
    weigh(values);
    for (int i = 0; i < count; i++) {
      rescale(readings[i], magnitude);
    }
    return count;
  }

  /** Valid until the next frame is read. */
  float[] hypothesis(int index) {
    return readings[index];
  }

  /** Whether the first reading is more likely right than the frame as it came. */
  boolean firstIsLikely() {
    return firstIsLikely;
  }

  /** Takes the values in, with a typical magnitude of 1 and NaNs erased; false for silence. */
  private boolean load(Job frame) {
    // A float's bits grow with its logarithm, so their mean is that of a geometric mean.
    long bitSum = 0;
    int ordinary = 0;
    for (int i = 0; i < length; i++) {
      values[i] = frame.value(i);
      float magnitude = Math.abs(values[i]);
      if (magnitude > 0 && magnitude <= Float.MAX_VALUE) {
        bitSum += Float.floatToRawIntBits(magnitude);
        ordinary++;
      }
    }
    unit = Float.intBitsToFloat((int) (bitSum / Math.max(1, ordinary)));
    if (unit < Float.MIN_NORMAL) {
      return false;
    }
    float gain = 1 / unit;
    for (int i = 0; i < length; i++) {
      float value = values[i] * gain;
      values[i] =
          Math.abs(value) <= LARGEST ? value : value > 0 ? LARGEST : value < 0 ? -LARGEST : 0;
    }
    return true;
  }

  /** The mean of the ordinary values, or 0 if chance explains it. */
  private float offset() {
    float ceiling = (float) (1.25 * bulk.ceiling());
    float sum = 0;
    int kept = 0;
    for (float value : values) {
      if (value != 0 && Math.abs(value) <= ceiling) {
        sum += value;
        kept++;
      }
    }
    return Math.abs(sum) > OFFSET_DEVIATIONS * Math.sqrt(kept * bulk.power()) ? sum / kept : 0;
  }

  /** Adds one reading: without the offset, and weighted if there is good cause for that too. */
  private void readCentred(float offset) {
    for (int i = 0; i < length; i++) {
      centred[i] = values[i] == 0 ? 0 : values[i] - offset;
    }
    bulk.measure(centred);
    weigh(centred);
    if (!firstIsLikely) {
      System.arraycopy(centred, 0, readings[0], 0, length);
    }
    count = 1;
    firstIsLikely = true;
  }

  /** Adds the readings that weight these values, whose bulk has been measured. */
  private void weigh(float[] source) {
    boolean first = count == 0;
    boolean outliers = bulk.power() > 0 && bursts.findsCause(bulk);
    Motion motion = level.find(source);
    boolean moves = motion != Motion.NONE && jumps(source);
    boolean drowned = outliers && bulk.momentRatio() > LEAST_UNWEIGHTED_SHAPE;
    // The top of a fade looks like a pulse, and a pulse like noise that moves.
    boolean levelFirst = moves && (motion == Motion.SIGNAL || !drowned);
    if (levelFirst) {
      level.read(source, readings[count++]);
    }
    if (outliers && count < MOST) {
      bursts.read(source, bulk, readings[count++]);
    }
    if (moves && !levelFirst && count < MOST) {
      level.read(source, readings[count++]);
    }
    firstIsLikely |= first && (moves || drowned);
  }

  /** Whether the signs change as code bits do. Levelling a slow tone would make a word of it. */
  private boolean jumps(float[] source) {
    int turns = 0;
    for (int i = 1; i < length; i++) {
      turns += source[i] * source[i - 1] < 0 ? 1 : 0;
    }
    return 8 * turns > length;
  }

  /** Gives a reading the frame's own scale, which matters where the user has named one. */
  private void rescale(float[] reading, double meanMagnitude) {
    double sum = Double.MIN_NORMAL;
    for (float value : reading) {
      sum += Math.abs(value);
    }
    double gain = meanMagnitude * length / sum;
    for (int i = 0; i < length; i++) {
      reading[i] = (float) (reading[i] * gain);
    }
  }
}
