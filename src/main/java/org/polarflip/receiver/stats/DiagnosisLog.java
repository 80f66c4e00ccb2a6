package org.polarflip.receiver.stats;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumSet;
import java.util.Set;
import java.util.function.Consumer;
import org.polarflip.receiver.Counter;
import org.polarflip.receiver.Statistics;
import org.polarflip.receiver.Statistics.Input;

/** Logs each {@link Diagnosis} of trouble once, when it has lasted. One thread calls it. */
public final class DiagnosisLog {
  /** {@link #update} should be called at least this often. */
  public static final Duration PERIOD = Duration.ofSeconds(1);

  private final Consumer<String> log;
  private final Deque<Statistics> earlier = new ArrayDeque<>();

  /** Unreadable input counts as logged, because the reader logs a more exact line for it. */
  private final Set<Diagnosis> logged = EnumSet.of(Diagnosis.UNREADABLE_INPUT);

  private Diagnosis current = Diagnosis.STARTING;
  private Duration since = Duration.ZERO;
  private boolean complained;

  public DiagnosisLog(Consumer<String> log, Statistics atStart) {
    this.log = log;
    earlier.add(atStart);
  }

  /** Judges the last {@link Diagnosis#WINDOW}, given the present totals. */
  public void update(Statistics now) {
    Duration uptime = now.state().uptime();
    // The limit is half a period, so that a call that comes a little early still counts.
    if (uptime.minus(earlier.getLast().state().uptime()).compareTo(PERIOD.dividedBy(2)) < 0) {
      return;
    }
    Duration from = uptime.minus(Diagnosis.WINDOW);
    while (earlier.size() > 1 && earlier.getFirst().state().uptime().compareTo(from) < 0) {
      earlier.removeFirst();
    }
    Statistics then = earlier.getFirst();
    earlier.addLast(now);
    Diagnosis diagnosis =
        Diagnosis.of(
            now.input(),
            status -> now.count(status) - then.count(status),
            counter -> now.count(counter) - then.count(counter));
    since = diagnosis == current ? since : uptime;
    current = diagnosis;
    // A pause between frames is no trouble, and neither is a slow file.
    boolean pause =
        diagnosis == Diagnosis.NO_INPUT && (!isFromSocket(now) || now.count(Counter.FRAMES_IN) > 0);
    if (uptime.minus(since).compareTo(Diagnosis.PATIENCE) >= 0 && !pause) {
      report(diagnosis);
    }
  }

  /**
   * Judges the whole run, which may have been too short for {@link #update} to report anything.
   *
   * @param framesWereDue whether the run read some input to its end
   */
  public void conclude(Statistics totals, boolean framesWereDue) {
    Diagnosis diagnosis = Diagnosis.ofRun(totals);
    boolean tooSoon = diagnosis == Diagnosis.NO_INPUT && (!framesWereDue || isFromSocket(totals));
    // The totals show what was dropped, and a stop drops frames too.
    if (!tooSoon && diagnosis != Diagnosis.OVERLOADED && diagnosis != Diagnosis.DECODING) {
      report(diagnosis);
    }
  }

  /** Only a socket reports whether it is connected. */
  private static boolean isFromSocket(Statistics totals) {
    return totals.input() != Input.UNKNOWN;
  }

  /** Good news is logged only where the log would otherwise end on a complaint. */
  private void report(Diagnosis diagnosis) {
    boolean allIsWell = diagnosis == Diagnosis.DECODING;
    if (allIsWell && complained) {
      complained = false;
      log.accept(diagnosis.text());
    } else if (!allIsWell && logged.add(diagnosis)) {
      complained = true;
      log.accept(diagnosis.text());
    }
  }
}
