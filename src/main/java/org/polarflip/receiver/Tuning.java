package org.polarflip.receiver;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Consumer;
import org.polarflip.BadInputException;
import org.polarflip.decode.DecoderSettings;

/**
 * The deadline, and the T and order limit that were set while running. A decoder is sized for its
 * T, so a link is planned anew under them. Thread-safe.
 */
final class Tuning {
  private static final int MAX_PLANS = 128;
  private static final Duration LONGEST_DEADLINE = Duration.ofDays(1);

  private final Link main;
  private volatile Overrides overrides = new Overrides(OptionalInt.empty(), OptionalInt.empty());
  private volatile long deadlineNanos;

  Tuning(Link main, Duration deadline) {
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

  /** The link as it is to be decoded now. */
  Link apply(Link link) {
    return overrides.apply(link);
  }

  Budget budget() {
    DecoderSettings settings = apply(main).settings();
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
    boolean newAttempts = wanted.attempts() != now.attempts();
    boolean newOrder = wanted.maxOrder() != now.maxOrder();
    if (newAttempts || newOrder) {
      Overrides next =
          new Overrides(
              newAttempts ? OptionalInt.of(wanted.attempts()) : overrides.attempts,
              newOrder ? OptionalInt.of(wanted.maxOrder()) : overrides.maxOrder);
      // Planning here checks the values, and spares the reader a pause.
      check.accept(next.apply(main));
      overrides = next;
    }
    deadlineNanos = nanos;
  }

  private static final class Overrides {
    final OptionalInt attempts;
    final OptionalInt maxOrder;
    private final Map<Link, Link> plans = new LinkedHashMap<>(16, 0.75f, true);

    Overrides(OptionalInt attempts, OptionalInt maxOrder) {
      this.attempts = attempts;
      this.maxOrder = maxOrder;
    }

    Link apply(Link link) {
      return attempts.isEmpty() && maxOrder.isEmpty() ? link : planned(link);
    }

    private synchronized Link planned(Link link) {
      Link planned = plans.get(link);
      if (planned == null) {
        DecoderSettings old = link.settings();
        DecoderSettings settings =
            old.withAttempts(attempts.orElse(old.attempts()))
                .withMaxOrder(maxOrder.orElse(old.maxOrder()));
        planned = new Link(link.name(), link.scheme(), settings, link.engine());
        plans.put(link, planned);
        if (plans.size() > MAX_PLANS) {
          plans.remove(plans.keySet().iterator().next());
        }
      }
      return planned;
    }
  }
}
