package org.polarflip.receiver.stats;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.PlainScheme;
import org.polarflip.decode.Scheme;
import org.polarflip.decode.Status;
import org.polarflip.receiver.Budget;
import org.polarflip.receiver.Counter;
import org.polarflip.receiver.Link;
import org.polarflip.receiver.Statistics;
import org.polarflip.util.Durations;

/** A run's totals in words. */
public final class Summary {
  private Summary() {}

  /** The frames and their statuses, then whatever was wrong with the input. */
  public static List<String> lines(Statistics totals) {
    List<String> statuses = new ArrayList<>();
    for (Status status : Status.values()) {
      statuses.add(
          totals.count(status)
              + " "
              + status.label()
              + (status == Status.OK ? rescues(totals) : ""));
    }
    List<String> lines = new ArrayList<>();
    lines.add(totals.count(Counter.FRAMES_IN) + " frames: " + String.join(", ", statuses));
    List<String> troubles = new ArrayList<>();
    for (Counter counter :
        List.of(
            Counter.FRAMES_SYNC_MISSED,
            Counter.FRAMES_SKIPPED,
            Counter.MALFORMED_MESSAGES,
            Counter.GAPS,
            Counter.NAN_VALUES,
            Counter.INFINITE_VALUES,
            Counter.WORKER_ERRORS)) {
      if (totals.count(counter) > 0) {
        troubles.add(totals.count(counter) + " " + counter.name().toLowerCase(Locale.ROOT));
      }
    }
    if (!troubles.isEmpty()) {
      lines.add("also counted: " + String.join(", ", troubles));
    }
    return lines;
  }

  /** Flips always, and the other means where they rescued any. */
  private static String rescues(Statistics totals) {
    return " ("
        + totals.count(Counter.FRAMES_RESCUED_BY_FLIP)
        + " rescued by flips"
        + ifAny(totals.count(Counter.FRAMES_RESCUED_BY_LIST), "a list")
        + ifAny(totals.count(Counter.FRAMES_RESCUED_BY_LEVEL), "level hypotheses")
        + ifAny(totals.count(Counter.FRAMES_RESCUED_BY_SLIP), "slip hypotheses")
        + ifAny(totals.count(Counter.FRAMES_RESCUED_BY_CARRIER), "carrier hypotheses")
        + ")";
  }

  private static String ifAny(long frames, String means) {
    return frames == 0 ? "" : ", " + frames + " by " + means;
  }

  public static String speed(Statistics totals) {
    double seconds = totals.state().uptime().toNanos() / 1e9;
    return String.format(
        Locale.ROOT,
        "%.2f s, %.0f frames/s (workers: %d; %s)",
        seconds,
        totals.count(Counter.FRAMES_IN) / Math.max(seconds, 1e-9),
        totals.state().workers(),
        totals.state().engine());
  }

  public static String link(Link link, Budget budget) {
    Scheme scheme = link.scheme();
    return (scheme instanceof PlainScheme ? scheme.code() : scheme)
        + ", "
        + budget(budget)
        + "; "
        + link.engine().description();
  }

  public static String budget(Budget budget) {
    String order =
        budget.maxOrder() == DecoderSettings.ANY_ORDER
            ? "any order"
            : "order limit " + budget.maxOrder();
    return "T = "
        + budget.attempts()
        + ", "
        + order
        + ", deadline "
        + Durations.format(budget.deadline());
  }
}
