package org.polarflip.testing;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.Job;
import org.polarflip.decode.Status;
import org.polarflip.decode.Supervisor;

/** What a decoder made of some frames. */
public record Trial(int errors, int accepted, double meanExtraAttempts) {
  /** Decodes the frames, each changed on its way in. */
  public static Trial of(
      Decoder decoder, List<NoisyFrames.Frame> frames, UnaryOperator<float[]> channel) {
    Job[] jobs =
        frames.stream()
            .map(frame -> new Job().input(channel.apply(frame.llrs().clone()), 0))
            .toArray(Job[]::new);
    decoder.decode(jobs, jobs.length, Supervisor.NONE);
    int errors = 0;
    for (int i = 0; i < jobs.length; i++) {
      errors += Arrays.equals(jobs[i].payload(), frames.get(i).payload()) ? 0 : 1;
    }
    return new Trial(
        errors,
        (int) Arrays.stream(jobs).filter(job -> job.status() == Status.OK).count(),
        Arrays.stream(jobs).mapToInt(Job::extraAttempts).average().orElseThrow());
  }

  /** A channel that changes each value alone. */
  public static UnaryOperator<float[]> each(DoubleUnaryOperator change) {
    return values -> {
      for (int i = 0; i < values.length; i++) {
        values[i] = (float) change.applyAsDouble(values[i]);
      }
      return values;
    };
  }
}
