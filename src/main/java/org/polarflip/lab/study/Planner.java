package org.polarflip.lab.study;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.Job;
import org.polarflip.lab.DecoderSpec;
import org.polarflip.lab.ErrorCounter;
import org.polarflip.lab.ErrorCounts;
import org.polarflip.lab.NumberStyle;
import org.polarflip.lab.Point;
import org.polarflip.lab.RandomSource;
import org.polarflip.lab.Row;
import org.polarflip.lab.Run;
import org.polarflip.lab.StopRule;
import org.polarflip.lab.report.Chart;

/**
 * The smallest T that reaches an error rate, and what it costs.
 *
 * <p>The order of attempts does not depend on T, so one run at the largest T tells the errors of
 * every smaller one.
 */
public record Planner(List<Run> runs, double target) implements Study {
  /** The largest T considered unless the user names another. */
  public static final int DEFAULT_MAX_ATTEMPTS = 1000;

  private static final int ERRORS_AT_TARGET = 200;
  private static final int TIMED_FRAMES = 200;
  private static final long WARM_UP_NANOS = Duration.ofMillis(1500).toNanos();
  private static final long TIMING_NANOS = Duration.ofSeconds(1).toNanos();

  /** Enough frames to know the target to 15%, and fewer where it is plainly out of reach. */
  public static StopRule limits(double target) {
    return new StopRule(2 * ERRORS_AT_TARGET, Math.round(ERRORS_AT_TARGET / target));
  }

  /** The frame errors at each T, up to the row's own. */
  public static long[] errorsByBudget(Row row) {
    long[] errors = new long[row.decoder().attempts() + 1];
    errors[errors.length - 1] = row.tally().frameErrors;
    for (int t = errors.length - 1; t > 0; t--) {
      errors[t - 1] = errors[t] + row.tally().rescuedAt.getOrDefault(t, 0L);
    }
    return errors;
  }

  /** The chance that noise passes a check of so many bits in 1 + T attempts. */
  static double chancePassRate(double checkBits, int attempts) {
    return 1 - Math.pow(1 - Math.pow(2, -checkBits), attempts + 1);
  }

  @Override
  public List<String> findings(List<Row> rows) {
    List<String> lines = new ArrayList<>();
    for (Run run : runs) {
      for (Row row : rows) {
        if (row.conditions().equals(run.point().conditions())) {
          lines.addAll(plan(run.point(), row));
        }
      }
    }
    return lines;
  }

  private List<String> plan(Point point, Row row) {
    long[] errors = errorsByBudget(row);
    long frames = row.tally().frames;
    int most = errors.length - 1;
    String heading =
        NumberStyle.format(
            "For a frame error rate of %s at Eb/N0 %.2f dB: ",
            NumberStyle.rate(target), row.conditions().ebN0Db());
    OptionalInt smallest = first(most, t -> errors[t] <= target * frames);
    if (smallest.isEmpty()) {
      return List.of(
          heading + "no T up to " + most,
          "  T = " + most + " gives " + measured(errors[most], frames),
          "  Raise the SNR, lower the rate K/N, or raise -T.");
    }
    int attempts = smallest.getAsInt();
    OptionalInt sure = first(most, t -> ErrorCounts.upperBound(errors[t], frames) <= target);
    double checkBits = point.checkBits();
    return List.of(
        heading + "T = " + attempts,
        "  Measured:      " + measured(errors[attempts], frames),
        "  To be sure:    "
            + (sure.isPresent()
                ? "T = " + sure.getAsInt() + " has its whole 95% interval below the target"
                : "no T has its whole 95% interval below the target; raise --frames or the SNR"),
        NumberStyle.format(
            "  Chance passes: %s of noise frames pass %s bits of CRC, before the guard",
            NumberStyle.rate(chancePassRate(checkBits, attempts)), NumberStyle.plain(checkBits)),
        "  Worst case:    " + worstCase(point, row.decoder(), attempts));
  }

  /** The first T up to the most for which a test holds, which then holds for all larger ones. */
  private static OptionalInt first(int most, IntPredicate holds) {
    int low = 0;
    int high = most + 1;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (holds.test(middle)) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low > most ? OptionalInt.empty() : OptionalInt.of(low);
  }

  private static String measured(long errors, long frames) {
    return NumberStyle.format(
        "%s (%d errors in %d frames)", NumberStyle.rate((double) errors / frames), errors, frames);
  }

  /** Times lone frames of noise, which spend the whole budget when no guard stops them. */
  private static String worstCase(Point point, DecoderSpec spec, int attempts) {
    Decoder decoder =
        point
            .scheme()
            .plan(
                point.tuning().engine(),
                spec.applyTo(point.settings()).withAttempts(attempts).withGuard(false))
            .get();
    RandomSource random = point.newRandom();
    float[] noise = new float[point.scheme().frameLength()];
    float deviation = (float) Math.sqrt(point.llrMean() * (point.llrMean() + 2));
    List<Long> times = new ArrayList<>();
    int mostAttempts = 0;
    long spent = 0;
    while (times.isEmpty()
        || (times.size() < TIMED_FRAMES && spent < WARM_UP_NANOS + TIMING_NANOS)) {
      random.gaussians(noise);
      for (int i = 0; i < noise.length; i++) {
        noise[i] *= deviation;
      }
      long start = ErrorCounter.nanos();
      Job job = decoder.decode(noise);
      long time = ErrorCounter.nanos() - start;
      spent += time + 1;
      // A short CRC may let no frame reach T; then the longest runs stand for the worst case.
      if (job.extraAttempts() > mostAttempts) {
        mostAttempts = job.extraAttempts();
        times.clear();
      }
      if (spent > WARM_UP_NANOS && (job.extraAttempts() == mostAttempts || times.isEmpty())) {
        times.add(time);
      }
    }
    times.sort(null);
    return NumberStyle.format(
        "%.3f ms of one core on this machine (median of %d frames; the slowest took %.3f ms)",
        times.get(times.size() / 2) / 1e6, times.size(), times.get(times.size() - 1) / 1e6);
  }

  @Override
  public Map<String, Chart> charts(List<Row> rows) {
    List<Chart.Curve> curves = new ArrayList<>();
    for (Row row : rows) {
      long[] errors = errorsByBudget(row);
      List<Chart.Mark> marks =
          IntStream.range(0, errors.length)
              .filter(t -> errors[t] > 0)
              .mapToObj(t -> Chart.Mark.at(t + 1, (double) errors[t] / row.tally().frames))
              .toList();
      String label = "Eb/N0 " + NumberStyle.plain(row.conditions().ebN0Db()) + " dB";
      curves.add(new Chart.Curve(label, marks, Chart.Style.LINE, curves.size()));
    }
    return Map.of(
        "budgets",
        new Chart(
            rows.isEmpty() ? "" : rows.get(0).conditions().code(),
            new Chart.Axis("Attempts allowed, 1 + T", true),
            new Chart.Axis("Frame error rate", true),
            curves));
  }
}
