package org.polarflip.tool.bench;

import java.util.EnumMap;
import java.util.Map;
import org.HdrHistogram.Histogram;
import org.polarflip.decode.Status;

/** What came out of one phase of traffic. Read it once the run has ended. */
public final class Outcome {
  private static final long LONGEST_NANOS = 3_600_000_000_000L;

  private final Map<Status, Long> counts = new EnumMap<>(Status.class);
  private final Histogram fromPlan = new Histogram(LONGEST_NANOS, 3);
  private final Histogram fromArrival = new Histogram(LONGEST_NANOS, 3);
  private long rescued;
  private long wrongPayloads;
  private long lastResultNanos;
  private long lastLateNanos;

  Outcome() {}

  /** Times count from the start of the phase. */
  void add(
      Status status,
      int extraAttempts,
      boolean rightPayload,
      long plannedNanos,
      long nowNanos,
      long receiverLatencyNanos) {
    counts.merge(status, 1L, Long::sum);
    lastResultNanos = nowNanos;
    if (status == Status.DROPPED || status == Status.DEADLINE) {
      lastLateNanos = nowNanos;
    }
    if (status != Status.DROPPED) {
      fromPlan.recordValue(Math.max(0, Math.min(LONGEST_NANOS, nowNanos - plannedNanos)));
      fromArrival.recordValue(Math.max(0, Math.min(LONGEST_NANOS, receiverLatencyNanos)));
    }
    if (status == Status.OK) {
      rescued += extraAttempts > 0 ? 1 : 0;
      wrongPayloads += rightPayload ? 0 : 1;
    }
  }

  public long count(Status status) {
    return counts.getOrDefault(status, 0L);
  }

  public long frames() {
    return counts.values().stream().mapToLong(Long::longValue).sum();
  }

  public long rescued() {
    return rescued;
  }

  /** OK frames whose payload is not the one that was sent. */
  public long wrongPayloads() {
    return wrongPayloads;
  }

  public double framesPerSecond() {
    return frames() * 1e9 / Math.max(1, lastResultNanos);
  }

  /** When the last frame was dropped or ran out of time, from the start of the phase. */
  public long lastLateNanos() {
    return lastLateNanos;
  }

  /** Of the decoded frames: from the planned send time until the result was seen. */
  public double latencyMicros(double percentile) {
    return fromPlan.getValueAtPercentile(percentile) / 1e3;
  }

  /** The same from arrival to result, as the receiver reports it. */
  public double receiverLatencyMicros(double percentile) {
    return fromArrival.getValueAtPercentile(percentile) / 1e3;
  }
}
