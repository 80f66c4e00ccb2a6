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

  /** All changes so far, both ready to apply and under the names that a recording gives them. */
  private record Changes(BudgetOverride override, Map<String, Object> named) {}

  private final Link defaultLink;
  private volatile Changes latest = new Changes(new BudgetOverride(null, null), Map.of());
  private volatile @Nullable Changes pinned;
  private volatile long deadlineNanos;

  LiveSettings(Link defaultLink, Duration deadline) {
    this.defaultLink = defaultLink;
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
    return (held != null ? held : latest).override().apply(link);
  }

  /**
   * Returns the changes so far. Frames get exactly these until the next call, whatever changes
   * meanwhile.
   */
  Map<String, Object> pin() {
    Changes now = latest;
    pinned = now;
    return now.named();
  }

  Budget budget() {
    DecoderSettings settings = latest.override().apply(defaultLink).settings();
    return new Budget(settings.attempts(), settings.maxOrder(), Duration.ofNanos(deadlineNanos));
  }

  /**
   * Applies whatever differs from the present budget. If a value is refused, nothing changes.
   *
   * @param check may refuse the default link as it would then be planned
   */
  synchronized void change(Budget wanted, Consumer<Link> check) {
    Budget now = budget();
    long nanos = checked(wanted.deadline()).toNanos();
    BudgetOverride override = latest.override();
    Map<String, Object> named = new TreeMap<>(latest.named());
    if (wanted.attempts() != now.attempts()) {
      override = new BudgetOverride(wanted.attempts(), override.maxOrder);
      named.put("T", (long) wanted.attempts());
    }
    if (wanted.maxOrder() != now.maxOrder()) {
      override = new BudgetOverride(override.attempts, wanted.maxOrder());
      named.put("max_order", (long) wanted.maxOrder());
    }
    if (nanos != deadlineNanos) {
      named.put("deadline_nanos", nanos);
    }
    // Planning here checks the values, and spares the reader a pause.
    check.accept(override.apply(defaultLink));
    latest = new Changes(override, Collections.unmodifiableMap(named));
    deadlineNanos = nanos;
  }
}
