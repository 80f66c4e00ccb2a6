package org.polarflip.receiver;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.HdrHistogram.Histogram;
import org.polarflip.decode.RescuedBy;
import org.polarflip.decode.Status;
import org.polarflip.frame.SoftFrame;
import org.polarflip.receiver.Statistics.Input;
import org.polarflip.receiver.Statistics.Latency;
import org.polarflip.receiver.Statistics.Period;

/**
 * Counts a running receiver's frames and troubles, and makes {@link Statistics} of them.
 * Thread-safe.
 */
@SuppressWarnings("EnumOrdinal")
final class Counters {
  /**
   * A level or slip hypothesis now and then rescues a frame on a steady channel too. So advice is
   * logged only from so many frames on, and if they are one in {@link #DISTURBED_ONE_IN} of those
   * rescued. Both are round figures.
   */
  private static final int MIN_DISTURBED_FRAMES = 3;

  private static final int DISTURBED_ONE_IN = 100;

  /** The range of the latency histogram: an hour. */
  private static final long LONGEST_LATENCY_NANOS = 3_600_000_000_000L;

  private final WarningLog warnings;
  private final FrameQueue queue;
  private final long[] statuses = new long[Status.values().length];
  private final long[] counters = new long[Counter.values().length];
  private final long[] attemptHistogram = new long[Integer.SIZE];
  private final Histogram latencies = new Histogram(LONGEST_LATENCY_NANOS, 2);
  private final SoftValueSample okValues = new SoftValueSample();
  private final SoftValueSample lostValues = new SoftValueSample();
  private double snrSum;
  private long snrCount;
  private double offsetSum;
  private long offsetCount;
  private Input input = Input.UNKNOWN;

  Counters(FrameQueue queue, WarningLog warnings) {
    this.queue = queue;
    this.warnings = warnings;
  }

  synchronized void add(Counter counter, long amount) {
    counters[counter.ordinal()] += amount;
  }

  synchronized void connected(boolean connected) {
    if (connected) {
      input = Input.CONNECTED;
    } else {
      input = input == Input.UNKNOWN || input == Input.WAITING ? Input.WAITING : Input.LOST;
    }
  }

  /**
   * Offers a frame to the histograms of soft values. Call it while the frame still has its values.
   */
  void sample(SoftFrame frame, Status status, long nowNanos) {
    // The I and Q of symbols are no soft values.
    if (!frame.holdsSymbols()) {
      (status == Status.OK ? okValues : lostValues).offer(frame, nowNanos);
    }
  }

  synchronized void delivered(List<FrameResult> results, long nowNanos) {
    for (int i = 0; i < results.size(); i++) {
      FrameResult result = results.get(i);
      statuses[result.status().ordinal()]++;
      if (result.status() != Status.DROPPED) {
        countDecoded(result, nowNanos);
      }
    }
  }

  private void countDecoded(FrameResult result, long nowNanos) {
    int attempts = result.extraAttempts();
    attemptHistogram[Integer.SIZE - Integer.numberOfLeadingZeros(attempts)]++;
    counters[Counter.EXTRA_ATTEMPTS.ordinal()] += attempts;
    long latency = nowNanos - result.arrivalNanos();
    latencies.recordValue(Math.max(0, Math.min(LONGEST_LATENCY_NANOS, latency)));
    if (result.status() == Status.OK) {
      // A frame that SC has decoded may still cost attempts: a list checks it under a short CRC,
      // and with no sync word so do the carrier's other rotations.
      boolean rescued = attempts > 0 && result.rescuedBy() != RescuedBy.NOTHING;
      counters[Counter.FRAMES_RESCUED.ordinal()] += rescued ? 1 : 0;
      countRescue(result.rescuedBy());
      if (!Double.isNaN(result.snrDb())) {
        snrSum += result.snrDb();
        snrCount++;
      }
      if (!Double.isNaN(result.carrierOffset())) {
        offsetSum += result.carrierOffset();
        offsetCount++;
      }
    }
    if (result.symptom() != null) {
      counters[result.symptom().ordinal()]++;
    }
    if (result.nanValues() > 0) {
      counters[Counter.NAN_VALUES.ordinal()] += result.nanValues();
      warnings.logOnce("nan", "the input holds NaN; each counts as an erasure");
    }
    if (result.infiniteValues() > 0) {
      counters[Counter.INFINITE_VALUES.ordinal()] += result.infiniteValues();
      warnings.logOnce("infinity", "the input holds infinite values; they are clamped");
    }
  }

  private void countRescue(RescuedBy rescuedBy) {
    switch (rescuedBy) {
      case NOTHING -> {}
      case CARRIER -> counters[Counter.FRAMES_RESCUED_BY_CARRIER.ordinal()]++;
      case FLIP -> counters[Counter.FRAMES_RESCUED_BY_FLIP.ordinal()]++;
      case LIST -> counters[Counter.FRAMES_RESCUED_BY_LIST.ordinal()]++;
      case LEVEL ->
          countDisturbed(
              Counter.FRAMES_RESCUED_BY_LEVEL,
              "frames decode only once their levels are read anew; look for pulses, impulses, a DC offset, fading or a gain control that moves within a frame");
      case SLIP ->
          countDisturbed(
              Counter.FRAMES_RESCUED_BY_SLIP,
              "frames decode only once a jump of the carrier phase is undone; the carrier loop slips, so look at its bandwidth");
    }
  }

  private void countDisturbed(Counter counter, String advice) {
    long disturbed = ++counters[counter.ordinal()];
    if (disturbed >= MIN_DISTURBED_FRAMES
        && disturbed * DISTURBED_ONE_IN >= counters[Counter.FRAMES_RESCUED.ordinal()]) {
      warnings.logOnce(counter.name(), advice);
    }
  }

  synchronized Statistics snapshot(Statistics.State state) {
    // Read after the statuses are fixed by the lock, so that it is never below their sum.
    counters[Counter.FRAMES_IN.ordinal()] = queue.admitted();
    int used = attemptHistogram.length;
    while (used > 1 && attemptHistogram[used - 1] == 0) {
      used--;
    }
    return new Statistics(
        statuses.clone(),
        counters.clone(),
        Arrays.copyOf(attemptHistogram, used),
        input,
        period(),
        state);
  }

  /** A snapshot after which latency, SNR, offset and soft values are measured anew. */
  synchronized Statistics endPeriod(Statistics.State state) {
    Statistics statistics = snapshot(state);
    if (latencies.getTotalCount() > 0) {
      latencies.reset();
    }
    snrSum = 0;
    snrCount = 0;
    offsetSum = 0;
    offsetCount = 0;
    okValues.clear();
    lostValues.clear();
    return statistics;
  }

  private Period period() {
    return new Period(
        latencies.getTotalCount() == 0 ? Optional.empty() : Optional.of(latency()),
        mean(snrSum, snrCount),
        mean(offsetSum, offsetCount),
        okValues.histogram(),
        lostValues.histogram());
  }

  private static OptionalDouble mean(double sum, long count) {
    return count == 0 ? OptionalDouble.empty() : OptionalDouble.of(sum / (double) count);
  }

  private Latency latency() {
    return new Latency(
        latencies.getValueAtPercentile(50),
        latencies.getValueAtPercentile(90),
        latencies.getValueAtPercentile(99),
        latencies.getMaxValue());
  }
}
