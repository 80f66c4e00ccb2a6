package org.polarflip.receiver;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.polarflip.Internal;
import org.polarflip.decode.Status;

/** A receiver's totals at one moment. Immutable. */
public final class Statistics {
  /** The state of the input. */
  @Internal
  public enum Input {
    UNKNOWN,
    WAITING,
    CONNECTED,
    LOST
  }

  /** Percentiles of the time from arrival to delivery. */
  @Internal
  public record Latency(long p50Nanos, long p90Nanos, long p99Nanos, long maxNanos) {}

  /** What was measured in the last period alone. */
  @Internal
  public record Period(
      Optional<Latency> latency,
      OptionalDouble snrDb,
      OptionalDouble carrierOffset,
      List<Long> softValuesOk,
      List<Long> softValuesLost) {}

  /** How the receiver is set up, and where it stands. */
  @Internal
  public record State(
      String instanceId,
      List<Link> links,
      String engine,
      int workers,
      int queueDepth,
      int queueCapacity,
      Budget budget,
      Duration uptime,
      Duration interval,
      boolean isFinal) {}

  private final long[] statuses;
  private final long[] counters;
  private final long[] attemptHistogram;
  private final Input input;
  private final Period period;
  private final State state;

  @Internal
  public Statistics(
      long[] statuses,
      long[] counters,
      long[] attemptHistogram,
      Input input,
      Period period,
      State state) {
    this.statuses = statuses;
    this.counters = counters;
    this.attemptHistogram = attemptHistogram;
    this.input = input;
    this.period = period;
    this.state = state;
  }

  /** The frames that ended in this status. */
  @SuppressWarnings("EnumOrdinal")
  public long count(Status status) {
    return statuses[status.ordinal()];
  }

  @SuppressWarnings("EnumOrdinal")
  public long count(Counter counter) {
    return counters[counter.ordinal()];
  }

  /** Frames that came in and have no status yet; 0 at the end. */
  public long pending() {
    return count(Counter.FRAMES_IN) - Arrays.stream(statuses).sum();
  }

  /** Whether these are the totals of a run that has ended. */
  public boolean isFinal() {
    return state.isFinal();
  }

  /** Decoded frames by extra attempts: entry 0 counts none, entry i 2^(i-1) to 2^i - 1. */
  @Internal
  public long[] attemptHistogram() {
    return attemptHistogram.clone();
  }

  @Internal
  public Input input() {
    return input;
  }

  @Internal
  public Period period() {
    return period;
  }

  @Internal
  public State state() {
    return state;
  }
}
