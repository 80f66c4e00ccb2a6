package org.polarflip.decode.symbols;

import java.util.Arrays;
import java.util.Map;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.DecoderWrapper;
import org.polarflip.decode.Job;
import org.polarflip.decode.RescueState.Phase;

/** A batch of {@link ChannelPass}es, which go to the inner decoder together. Not thread-safe. */
final class ChannelPasses {
  /** As many as a 256-bit vector has lanes. */
  private static final int MAX_PASSES = 32;

  /** Enough for the rotations of 8PSK. */
  private static final int LEAST_PASSES = 8;

  /** The values of all passes together: 256 kB, so that they stay in the cache. */
  private static final int MAX_VALUES = 64 * 1024;

  private final DecoderWrapper.Inner decoder;
  private final Demodulator demodulator;
  private final ChannelPass[] passes;
  private final Job[] jobs;
  private int size;

  ChannelPasses(DecoderWrapper owner, Decoder inner, Demodulator demodulator) {
    this.demodulator = demodulator;
    int length = demodulator.demapper.length();
    passes = new ChannelPass[Math.max(LEAST_PASSES, Math.min(MAX_PASSES, MAX_VALUES / length))];
    Arrays.setAll(passes, index -> new ChannelPass(length, index));
    jobs = Arrays.stream(passes).map(pass -> pass.job).toArray(Job[]::new);
    decoder = owner.wrap(inner, job -> passes[job.tag()].frame, job -> {});
  }

  /** Also lets go of the frames and their metadata, which may be large. */
  void clear() {
    for (; size > 0; size--) {
      passes[size - 1].frame = jobs[size - 1];
      jobs[size - 1].request().metadata(Map.of());
    }
  }

  int size() {
    return size;
  }

  boolean isFull() {
    return size == passes.length;
  }

  ChannelPass get(int index) {
    return passes[index];
  }

  /** The pass that will be added next, for the loaded frame. The caller writes its channel. */
  ChannelPass next(Job frame) {
    passes[size].frame = frame;
    return passes[size];
  }

  /** Adds the pass as plain SC, after so many attempts and as one of so many hypotheses. */
  void addSc(ChannelPass pass, int earlierAttempts, int hypotheses) {
    add(pass).limits(0, 1).rescueState().set(Phase.CARRIER_SEARCH, earlierAttempts, hypotheses);
  }

  /** Adds the pass with so many attempts for all that the inner decoder can do. */
  void addWithRescue(ChannelPass pass, int attempts, int earlierAttempts, int hypotheses) {
    add(pass)
        .limits(attempts, pass.frame.request().orderLimit())
        .rescueState()
        .set(Phase.FLIPS_ONLY, earlierAttempts, hypotheses);
  }

  private Job add(ChannelPass pass) {
    demodulator.demapper.demap(pass.channel, pass.llrs);
    pass.bestNats = demodulator.demapper.bestNats();
    pass.magnitudeSum = demodulator.demapper.magnitudeSum();
    size++;
    return pass.job.takeRequests(pass.frame);
  }

  void run() {
    if (size > 0) {
      decoder.decode(jobs, size);
    }
  }
}
