package org.polarflip.tool.simulate.study;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.Job;
import org.polarflip.decode.Supervisor;
import org.polarflip.tool.simulate.DecoderSpec;
import org.polarflip.tool.simulate.ErrorCounter;
import org.polarflip.tool.simulate.ErrorCounts;
import org.polarflip.tool.simulate.NumberStyle;
import org.polarflip.tool.simulate.Point;
import org.polarflip.tool.simulate.RandomSource;
import org.polarflip.tool.simulate.Row;
import org.polarflip.tool.simulate.Run;
import org.polarflip.tool.simulate.StopRule;
import org.polarflip.tool.simulate.SymbolChannel;
import org.polarflip.tool.simulate.report.Chart;
import org.polarflip.tool.simulate.report.Series;

/**
 * Finds the smallest T that reaches an error rate, and what it costs.
 *
 * <p>The order of flips does not depend on T, so without rescue one simulation at the largest T
 * gives the errors of every smaller one. Rescue divides each T differently among its stages, so
 * then several values of T are simulated.
 */
public record Planner(List<Run> runs, double target) implements Study {
  /** The largest T considered unless the user names another. */
  public static final int DEFAULT_MAX_ATTEMPTS = 1000;

  /** The values of T that are simulated with rescue, each about 1.5 times the last. */
  private static final int[] RESCUE_BUDGETS = {
    0, 1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 50, 76, 150, 250, 400
  };

  /** With this many errors, the 95% interval of a rate is about 15% to either side. */
  private static final int ERRORS_AT_TARGET = 200;

  /**
   * The worst case is timed on this many frames or for a second, after a warm-up. All three are
   * round figures.
   */
  private static final int TIMED_FRAMES = 200;

  private static final long WARM_UP_NANOS = Duration.ofMillis(1500).toNanos();
  private static final long TIMING_NANOS = Duration.ofSeconds(1).toNanos();

  /** Enough frames to know the target to 15%, and fewer where it is plainly out of reach. */
  public static StopRule limits(double target) {
    return new StopRule(2 * ERRORS_AT_TARGET, Math.round(ERRORS_AT_TARGET / target));
  }

  /** The decoders to count, for the budgets up to this one's. */
  public static List<DecoderSpec> candidates(DecoderSpec largest) {
    IntStream smaller =
        IntStream.of(RESCUE_BUDGETS).filter(t -> largest.rescue().isOn() && t < largest.attempts());
    return IntStream.concat(smaller, IntStream.of(largest.attempts()))
        .mapToObj(largest::withAttempts)
        .toList();
  }

  /** The frame errors at one T. */
  private record BudgetErrors(DecoderSpec decoder, long errors, long frames) {
    double rate() {
      return (double) errors / frames;
    }

    String measured() {
      return NumberStyle.format(
          "%s (%d errors in %d frames)", NumberStyle.rate(rate()), errors, frames);
    }
  }

  /** The errors at every T that the rows of one point cover, by rising T. */
  private static List<BudgetErrors> budgetErrors(List<Row> rows) {
    if (rows.size() > 1 || rows.get(0).decoder().rescue().isOn()) {
      return rows.stream()
          .map(
              row -> new BudgetErrors(row.decoder(), row.counts().frameErrors, row.counts().frames))
          .toList();
    }
    Row row = rows.get(0);
    long[] errors = errorsByBudget(row);
    return IntStream.range(0, errors.length)
        .mapToObj(
            t -> new BudgetErrors(row.decoder().withAttempts(t), errors[t], row.counts().frames))
        .toList();
  }

  /** For flips alone: the frame errors at each T, up to the row's own. */
  public static long[] errorsByBudget(Row row) {
    long[] errors = new long[row.decoder().attempts() + 1];
    errors[errors.length - 1] = row.counts().frameErrors;
    for (int t = errors.length - 1; t > 0; t--) {
      errors[t - 1] = errors[t] + row.counts().rescuedAt.getOrDefault(t, 0L);
    }
    return errors;
  }

  /** The chance that noise passes a check of so many bits in 1 + T attempts. */
  static double chancePassRate(double checkBits, int attempts) {
    return 1 - Math.pow(1 - Math.pow(2, -checkBits), attempts + 1);
  }

  @Override
  public List<String> conclusions(List<Row> rows) {
    List<String> lines = new ArrayList<>();
    for (Run run : runs) {
      List<Row> own =
          rows.stream().filter(row -> row.conditions().equals(run.point().conditions())).toList();
      if (!own.isEmpty()) {
        lines.addAll(plan(run.point(), budgetErrors(own)));
      }
    }
    return lines;
  }

  private List<String> plan(Point point, List<BudgetErrors> budgets) {
    String heading =
        NumberStyle.format(
            "For a frame error rate of %s at Eb/N0 %.2f dB: ",
            NumberStyle.rate(target), point.conditions().ebN0Db());
    Optional<BudgetErrors> smallest =
        budgets.stream().filter(budget -> budget.rate() <= target).findFirst();
    if (smallest.isEmpty()) {
      BudgetErrors last = budgets.get(budgets.size() - 1);
      int most = last.decoder().attempts();
      return List.of(
          heading + "no T up to " + most,
          "  T = " + most + " gives " + last.measured(),
          "  Raise the SNR, lower the rate K/N, or raise -T.");
    }
    DecoderSpec decoder = smallest.get().decoder();
    double checkBits = point.checkBits();
    return List.of(
        heading + "T = " + decoder.attempts(),
        "  Measured:      " + smallest.get().measured(),
        "  To be sure:    " + sure(budgets),
        NumberStyle.format(
            "  Chance passes: %s of noise frames pass %s bits of CRC, before the guard",
            NumberStyle.rate(chancePassRate(checkBits, decoder.attempts())),
            NumberStyle.plain(checkBits)),
        "  Worst case:    " + worstCase(point, decoder));
  }

  private String sure(List<BudgetErrors> budgets) {
    return budgets.stream()
        .filter(
            budget ->
                budget.rate() <= target
                    && ErrorCounts.upperBound(budget.errors(), budget.frames()) <= target)
        .findFirst()
        .map(
            budget ->
                "T = "
                    + budget.decoder().attempts()
                    + " has its whole 95% interval below the target")
        .orElse("no T has its whole 95% interval below the target; raise --frames or the SNR");
  }

  /** Times single frames of noise, which spend the whole budget when no guard stops them. */
  private static String worstCase(Point point, DecoderSpec spec) {
    Decoder decoder =
        point
            .plan(point.assumptions().engine(), spec.applyTo(point.settings()).withGuard(false))
            .get();
    RandomSource random = point.newRandom();
    SymbolChannel symbols = point.channel().symbols();
    int length = point.scheme().frameLength();
    float[] noise = new float[symbols == null ? length : 2 * symbols.symbols(length)];
    Job job =
        symbols == null
            ? new Job().input(noise, 0)
            : new Job().inputSymbols(noise, 0, noise.length / 2);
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
      decoder.decode(new Job[] {job}, 1, Supervisor.NONE);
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
    for (List<Row> own : Series.grouped(rows, Row::conditions)) {
      List<Chart.Mark> marks =
          budgetErrors(own).stream()
              .filter(budget -> budget.errors() > 0)
              .map(budget -> Chart.Mark.at(budget.decoder().attempts() + 1, budget.rate()))
              .toList();
      String label = "Eb/N0 " + NumberStyle.plain(own.get(0).conditions().ebN0Db()) + " dB";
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
