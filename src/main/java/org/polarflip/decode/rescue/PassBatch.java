package org.polarflip.decode.rescue;

import java.util.Arrays;
import java.util.Map;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.DecoderWrapper;
import org.polarflip.decode.Job;
import org.polarflip.decode.RescueState.Phase;

/** Further passes over open frames, each on a job of its own, which go to the decoder together. */
final class PassBatch {
  /** As many as a 256-bit vector has lanes. */
  private static final int MAX_PASSES = 32;

  /** The values of all passes together: 256 kB, so that they stay in the cache. */
  private static final int MAX_VALUES = 64 * 1024;

  private final DecoderWrapper.Inner decoder;
  private final Job[] jobs;
  private final float[][] values;
  private final OpenFrame[] frames;
  private int size;

  PassBatch(DecoderWrapper owner, Decoder decoder, int length) {
    jobs = new Job[Math.max(LevelHypotheses.MOST, Math.min(MAX_PASSES, MAX_VALUES / length))];
    Arrays.setAll(jobs, index -> new Job().tag(index));
    values = new float[jobs.length][length];
    frames = new OpenFrame[jobs.length];
    this.decoder = owner.wrap(decoder, pass -> frames[pass.tag()].job(), pass -> {});
  }

  /** Also lets go of the frames' input and metadata, which may be large. */
  void clear() {
    for (; size > 0; size--) {
      jobs[size - 1].input(values[size - 1], 0).request().metadata(Map.of());
    }
  }

  int size() {
    return size;
  }

  int room() {
    return jobs.length - size;
  }

  /**
   * Adds a pass of SC and so many flips, and returns the array that is to be filled with its input.
   *
   * @param earlierAttempts the frame's attempts before this pass, at most
   */
  float[] add(OpenFrame frame, Phase phase, int flips, int earlierAttempts) {
    frames[size] = frame;
    jobs[size]
        .takeRequests(frame.job())
        .input(values[size], 0)
        .limits(flips, DecoderSettings.ANY_ORDER)
        .rescueState()
        .set(
            phase,
            frame.job().rescueState().earlierAttempts() + earlierAttempts,
            frame.hypotheses());
    return values[size++];
  }

  /** Starts a new batch of one pass, which reads another job's input without copying it. */
  Job startSinglePass(OpenFrame frame, Job input, int attempts) {
    clear();
    add(frame, Phase.DEEP_SEARCH, attempts, frame.attemptsSpent());
    return jobs[0].inputOf(input);
  }

  Job job(int index) {
    return jobs[index];
  }

  OpenFrame frame(int index) {
    return frames[index];
  }

  void run() {
    if (size > 0) {
      decoder.decode(jobs, size);
    }
  }
}
