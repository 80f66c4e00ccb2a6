package org.polarflip.decode.vector;

import java.util.Arrays;
import org.polarflip.decode.Job;
import org.polarflip.decode.guard.Conditioner;
import org.polarflip.decode.guard.Levels;

/** The frames of a batch in fixed point, each in a slot, kept for as long as they need passes. */
final class FrameStore {
  private final Plan plan;
  private final Conditioner conditioner;
  private final long[] packed;
  private final Job[] jobs;
  private final Levels[] levels;
  private final byte[] steps;
  private int[] order;

  FrameStore(Plan plan, int slots) {
    this.plan = plan;
    conditioner = new Conditioner(plan.calibration, plan.kernels.newMeter());
    packed = new long[start(slots)];
    jobs = new Job[slots];
    levels = new Levels[slots];
    Arrays.setAll(levels, slot -> new Levels());
    steps = new byte[plan.length];
    order = plan.floatOrder;
  }

  /** Begins a job. All frames in the store at one time are floats, or all are bytes. */
  void put(int slot, Job job) {
    jobs[slot] = job;
    conditioner.measure(job, levels[slot]);
    float gain = levels[slot].stepGain();
    byte[] bytes = job.bytes();
    if (bytes != null) {
      plan.kernels.pack(bytes, job.offset(), plan.length, gain, packed, start(slot));
    } else {
      plan.kernels.pack(
          conditioner.floats(job), conditioner.offset(job), plan.length, gain, packed, start(slot));
    }
    order = bytes != null ? plan.byteOrder : plan.floatOrder;
  }

  Job job(int slot) {
    return jobs[slot];
  }

  Levels levels(int slot) {
    return levels[slot];
  }

  long[] packed() {
    return packed;
  }

  /** Slots are a cache line more than a frame apart, so that their columns share no cache set. */
  int start(int slot) {
    return 6 + slot * (plan.length / Long.BYTES + 8);
  }

  /** The code bit in each byte of a packed frame. */
  int[] order() {
    return order;
  }

  /** A frame in natural order, valid until the next call. */
  byte[] steps(int slot) {
    unpack(slot, steps, 0);
    return steps;
  }

  void unpack(int slot, byte[] target, int at) {
    int[] codeBits = order;
    int from = start(slot);
    for (int i = 0; i < codeBits.length; i += Long.BYTES) {
      long bytes = packed[from++];
      for (int k = 0; k < Long.BYTES; k++) {
        target[at + codeBits[i + k]] = (byte) (bytes >>> (8 * k));
      }
    }
  }
}
