package org.polarflip.receiver;

import java.time.Duration;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.decode.DecoderSettings;

/** The deadline, and the T and order limit that were set while running. Thread-safe. */
final class LiveSettings {
  private static final Duration LONGEST_DEADLINE = Duration.ofDays(1);

  /** All changes so far: ready to apply, and by the names that a recording gives them. */
  private record Changes(BudgetOverride retuning, Map<String, Object> named) {}

  private final Link main;
  private volatile Changes latest = new Changes(new BudgetOverride(null, null), Map.of());
  private volatile @Nullable Changes pinned;
  private volatile long deadlineNanos;

  LiveSettings(Link main, Duration deadline) {
    this.main = main;
    this.deadlineNanos = checked(deadline).toNanos();
  }

  static Duration checked(Duration deadline) {
    if (deadline.isNegative() || deadline.compareTo(LONGEST_DEADLINE) > 0) {
      throw new BadInputException(
          "a deadline of "
              + deadline.toSeconds()
              + " s is out of range; use at most a day, or off");
    }
    return deadline;
  }

  /** 0 if there is none. */
  long deadlineNanos() {
    return deadlineNanos;
  }

  /** The link as a frame that arrives now is to be decoded. */
  Link apply(Link link) {
    Changes held = pinned;
    return (held != null ? held : latest).retuning().apply(link);
  }

  /** Holds frames to the present changes until the next call, and returns those. */
  Map<String, Object> pin() {
    Changes now = latest;
    pinned = now;
    return now.named();
  }

  Budget budget() {
    DecoderSettings settings = latest.retuning().apply(main).settings();
    return new Budget(settings.attempts(), settings.maxOrder(), Duration.ofNanos(deadlineNanos));
  }

  /**
   * Takes over what differs from the present budget: all of it, or nothing.
   *
   * @param check may refuse the main link as it would then be planned
   */
  synchronized void change(Budget wanted, Consumer<Link> check) {
    Budget now = budget();
    long nanos = checked(wanted.deadline()).toNanos();
    BudgetOverride retuning = latest.retuning();
    Map<String, Object> named = new TreeMap<>(latest.named());
    if (wanted.attempts() != now.attempts()) {
      retuning = new BudgetOverride(wanted.attempts(), retuning.maxOrder);
      named.put("T", (long) wanted.attempts());
    }
    if (wanted.maxOrder() != now.maxOrder()) {
      retuning = new BudgetOverride(retuning.attempts, wanted.maxOrder());
      named.put("max_order", (long) wanted.maxOrder());
    }
    if (nanos != deadlineNanos) {
      named.put("deadline_nanos", nanos);
    }
    // Planning here checks the values, and spares the reader a pause.
    check.accept(retuning.apply(main));
    latest = new Changes(retuning, Collections.unmodifiableMap(named));
    deadlineNanos = nanos;
  }
}
