package org.polarflip.receiver.warmup;

import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.Job;
import org.polarflip.decode.Status;
import org.polarflip.decode.Supervisor;
import org.polarflip.receiver.Link;

/**
 * Measures whether a single weak frame gets through its flips and its first list within the
 * deadline.
 */
public final class RescueTrial implements Supervisor {
  /** The majority decides, since one try may meet a busy moment, or a lucky one. */
  private static final int TRIES = 5;

  private final LongSupplier clock;
  private final long dueNanos;
  private int deepPassesAskedFor;
  private boolean listEndedInTime;

  private RescueTrial(LongSupplier clock, long deadlineNanos) {
    this.clock = clock;
    dueNanos = clock.getAsLong() + deadlineNanos;
  }

  public static boolean listFits(Link link, long deadlineNanos, LongSupplier clock) {
    float[] frame = WarmUpFrames.tooWeak(link.scheme());
    long fitting =
        IntStream.range(0, TRIES).filter(i -> fits(link, frame, deadlineNanos, clock)).count();
    return fitting > TRIES / 2;
  }

  private static boolean fits(Link link, float[] frame, long deadlineNanos, LongSupplier clock) {
    // Use a new decoder, since one that has been late refuses the next list without trying.
    Decoder decoder = link.newDecoder();
    decoder.reserveLists(0);
    Job job = new Job().input(frame, 0);
    RescueTrial trial = new RescueTrial(clock, deadlineNanos);
    decoder.decode(new Job[] {job}, 1, trial);
    return trial.listEndedInTime || job.status() != Status.DEADLINE;
  }

  @Override
  public boolean mayContinue(Job job) {
    return nanosLeft() > 0;
  }

  /** Allows one list pass. A request for a second shows that the first has ended. */
  @Override
  public boolean maySearchDeeper(Job job) {
    deepPassesAskedFor++;
    listEndedInTime |= deepPassesAskedFor > 1 && nanosLeft() > 0;
    return deepPassesAskedFor == 1;
  }

  @Override
  public long nanosLeft() {
    return dueNanos - clock.getAsLong();
  }
}
