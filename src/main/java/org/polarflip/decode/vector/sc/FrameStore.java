package org.polarflip.decode.vector.sc;

import static org.polarflip.decode.guard.Calibration.MAX_UNITS;
import static org.polarflip.decode.guard.Calibration.quantise;
import static org.polarflip.decode.vector.kernel.ScalarKernels.EVEN_BYTES;
import static org.polarflip.decode.vector.kernel.ScalarKernels.EVEN_INTS;
import static org.polarflip.decode.vector.kernel.ScalarKernels.EVEN_SHORTS;
import static org.polarflip.decode.vector.kernel.ScalarKernels.LONG_AT;
import static org.polarflip.decode.vector.kernel.ScalarKernels.evens;
import static org.polarflip.decode.vector.kernel.ScalarKernels.odds;
import static org.polarflip.decode.vector.kernel.Step.WIDE_LIMIT;

import java.util.Arrays;
import org.polarflip.decode.Job;
import org.polarflip.decode.guard.InputScaler;
import org.polarflip.decode.guard.Levels;
import org.polarflip.decode.vector.kernel.Layout;
import org.polarflip.decode.vector.kernel.Quantiser;
import org.polarflip.signal.LevelMeter;

/** The frames of a batch in fixed point, each in a slot, kept for as long as they need passes. */
public final class FrameStore {
  /** With an array's header of 16 bytes, this starts the first slot 64 bytes into the object. */
  private static final int FIRST_LONG = 6;

  private static final int LONGS_IN_CACHE_LINE = 8;

  private final DecodePlan plan;
  private final LevelMeter meter;
  private final Quantiser quantiser;
  private final InputScaler scaler;
  private final long[] packed;
  private final Job[] jobs;
  private final Levels[] levels;
  private final byte[] quantised;
  private int[] order;

  /** A stack: the slot that was given back last is still in the cache. */
  private final int[] free;

  private int freeCount;

  public FrameStore(DecodePlan plan, int slots) {
    this.plan = plan;
    meter = plan.kernels.newMeter();
    quantiser = plan.kernels.newQuantiser(plan.length);
    scaler = new InputScaler(plan.calibration, meter);
    packed = new long[start(slots + 1)];
    jobs = new Job[slots];
    levels = new Levels[slots];
    Arrays.setAll(levels, slot -> new Levels());
    quantised = new byte[plan.length];
    order = plan.floatOrder;
    free = new int[slots];
  }

  /** Makes the first so many slots free, and no others. */
  public void clear(int slots) {
    for (freeCount = 0; freeCount < slots; freeCount++) {
      free[freeCount] = slots - 1 - freeCount;
    }
  }

  public int takeSlot() {
    return free[--freeCount];
  }

  public void release(int slot) {
    free[freeCount++] = slot;
  }

  /** Names the job after the next one to be put, so that its values can be prefetched. */
  public void expect(Job job) {
    quantiser.expect(job.floats(), job.offset());
  }

  /** Begins a job. All frames in the store at one time are floats, or all are bytes. */
  public void put(int slot, Job job) {
    jobs[slot] = job;
    scaler.measure(job, levels[slot]);
    float gain = levels[slot].quantiserGain();
    byte[] bytes = job.bytes();
    if (bytes != null) {
      quantiser.pack(bytes, job.offset(), gain, packed, start(slot));
    } else {
      quantiser.pack(scaler.floats(job), scaler.offset(job), gain, MAX_UNITS, packed, start(slot));
    }
    order = bytes != null ? plan.byteOrder : plan.floatOrder;
  }

  public Job job(int slot) {
    return jobs[slot];
  }

  public Levels levels(int slot) {
    return levels[slot];
  }

  long[] packed() {
    return packed;
  }

  /**
   * Where a slot starts. A spare cache line after each keeps the same position of different frames
   * out of the same cache set.
   */
  int start(int slot) {
    return FIRST_LONG + slot * (plan.length / Long.BYTES + LONGS_IN_CACHE_LINE);
  }

  /** The code bit in each byte of a packed frame. */
  int[] order() {
    return order;
  }

  /** A frame in natural order, valid until the next call. */
  public byte[] quantised(int slot) {
    unpack(slot, quantised, 0);
    return quantised;
  }

  /**
   * Writes the frame that was put last in natural order, within +-127, scaled so that its
   * magnitudes add up to so many units.
   */
  public void quantiseWide(int slot, double magnitudeSum, byte[] target, int at) {
    Job job = jobs[slot];
    byte[] bytes = job.bytes();
    float[] floats = scaler.floats(job);
    int from = scaler.offset(job);
    if (bytes != null) {
      meter.measure(bytes, from, plan.length);
    } else {
      meter.measure(floats, from, plan.length);
    }
    float gain =
        (float)
            Math.copySign(
                Math.min(1e30, magnitudeSum / meter.magnitudeSum()), levels[slot].quantiserGain());
    if (bytes != null) {
      for (int i = 0; i < plan.length; i++) {
        target[at + plan.byteOrder[i]] = quantise(bytes[from + i], gain, WIDE_LIMIT);
      }
    } else {
      int spare = jobs.length;
      quantiser.pack(floats, from, gain, WIDE_LIMIT, packed, start(spare));
      unpack(spare, target, at);
    }
  }

  /** Writes a frame in natural order. */
  void unpack(int slot, byte[] target, int at) {
    int from = start(slot);
    if (!plan.sentInOrder || plan.length < 4 * Long.BYTES) {
      scatter(from, target, at);
    } else if (order == plan.floatOrder) {
      separateQuarters(from, target, at);
    } else {
      for (int i = 0; i < plan.length / Long.BYTES; i++) {
        LONG_AT.set(target, at + i * Long.BYTES, packed[from + i]);
      }
    }
  }

  private void scatter(int from, byte[] target, int at) {
    int[] codeBits = order;
    for (int i = 0; i < codeBits.length; i += Long.BYTES) {
      long bytes = packed[from + i / Long.BYTES];
      for (int k = 0; k < Long.BYTES; k++) {
        target[at + codeBits[i + k]] = (byte) (bytes >>> (8 * k));
      }
    }
  }

  /** Four longs hold eight values of each quarter. Swapping ints, shorts and bytes sorts them. */
  private void separateQuarters(int from, byte[] target, int at) {
    int quarter = plan.length / 4;
    for (int j = 0; j < quarter; j += Long.BYTES) {
      int i = Layout.bounded(from + j / 2);
      long a = evens(packed[i], packed[i + 2], 32, EVEN_INTS);
      long b = odds(packed[i], packed[i + 2], 32, EVEN_INTS);
      long c = evens(packed[i + 1], packed[i + 3], 32, EVEN_INTS);
      long d = odds(packed[i + 1], packed[i + 3], 32, EVEN_INTS);
      long even = evens(a, c, 16, EVEN_SHORTS);
      long odd = evens(b, d, 16, EVEN_SHORTS);
      LONG_AT.set(target, at + j, evens(even, odd, 8, EVEN_BYTES));
      LONG_AT.set(target, at + quarter + j, odds(even, odd, 8, EVEN_BYTES));
      even = odds(a, c, 16, EVEN_SHORTS);
      odd = odds(b, d, 16, EVEN_SHORTS);
      LONG_AT.set(target, at + 2 * quarter + j, evens(even, odd, 8, EVEN_BYTES));
      LONG_AT.set(target, at + 3 * quarter + j, odds(even, odd, 8, EVEN_BYTES));
    }
  }
}
