package org.polarflip.tool.monitor;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.polarflip.proto.v1.LinkState;
import org.polarflip.proto.v1.ReceiverStats;
import org.polarflip.receiver.Statistics.Input;
import org.polarflip.receiver.stats.Diagnosis;

/**
 * Keeps the recent statistics of the receiver at one address, and makes snapshots of them.
 * Thread-safe; the caller passes the time.
 */
final class ReceiverWatch {
  private static final long WINDOW_NANOS = Diagnosis.WINDOW.toNanos();

  /** Bounds the messages in the diagnosis's window, if they come very often. */
  private static final int MAX_KEPT = 1000;

  /**
   * A receiver counts as gone after this many intervals without statistics, plus the grace time.
   * Both are round figures.
   */
  private static final int MISSED_INTERVALS = 3;

  private static final long GRACE_NANOS = Duration.ofSeconds(2).toNanos();
  private static final long LONGEST_INTERVAL_NANOS = Duration.ofDays(365).toNanos();
  private static final ReceiverStats AT_START = ReceiverStats.getDefaultInstance();

  private final String endpoint;
  private final Deque<ReceiverStats> earlier = new ArrayDeque<>();
  private ReceiverStats latest = AT_START;
  private long lastMessageNanos;

  /** The receiver's uptime when its sender was seen to connect; 0 if that was not seen. */
  private long connectedNanos;

  ReceiverWatch(String endpoint) {
    this.endpoint = endpoint;
  }

  String endpoint() {
    return endpoint;
  }

  synchronized void accept(ReceiverStats stats, long nowNanos) {
    boolean restarted =
        !stats.getInstanceId().equals(latest.getInstanceId())
            || stats.getUptimeNanos() < latest.getUptimeNanos();
    if (restarted) {
      earlier.clear();
      connectedNanos = 0;
    } else if (stats.getLinkState() == LinkState.LINK_STATE_CONNECTED
        && input() != Input.CONNECTED) {
      connectedNanos = stats.getUptimeNanos();
    }
    // Until there are two messages, rates are means since the receiver's start.
    earlier.addLast(restarted ? AT_START : latest);
    while (earlier.size() > MAX_KEPT
        || (earlier.size() > 1
            && stats.getUptimeNanos() - earlier.getFirst().getUptimeNanos() > WINDOW_NANOS)) {
      earlier.removeFirst();
    }
    latest = stats;
    lastMessageNanos = nowNanos;
  }

  synchronized Snapshot snapshot(long nowNanos) {
    Map<Total, Long> totals = new EnumMap<>(Total.class);
    for (Total total : Total.values()) {
      totals.put(total, total.of(latest));
    }
    long timeout =
        MISSED_INTERVALS * Math.min(LONGEST_INTERVAL_NANOS, latest.getIntervalNanos())
            + GRACE_NANOS;
    if (earlier.isEmpty() || latest.getIsFinal() || nowNanos - lastMessageNanos > timeout) {
      return new Snapshot(
          endpoint,
          latest.getIsFinal() ? Diagnosis.STOPPED : Diagnosis.NO_RECEIVER,
          latest.toBuilder()
              .clearLatency()
              .clearSnrDb()
              .clearCarrierOffset()
              .clearQueueDepth()
              .clearSoftValuesOk()
              .clearSoftValuesLost()
              .build(),
          totals,
          Map.of());
    }
    ReceiverStats before = earlier.getLast();
    double seconds = Math.max(1, latest.getUptimeNanos() - before.getUptimeNanos()) / 1e9;
    Map<Total, Double> rates = new EnumMap<>(Total.class);
    for (Total total : Total.values()) {
      rates.put(total, increase(total, before) / seconds);
    }
    Diagnosis diagnosis =
        Diagnosis.of(
            input(),
            status -> increase(Total.valueOf("FRAMES_" + status.name()), earlier.getFirst()),
            counter -> increase(Total.valueOf(counter.name()), earlier.getFirst()));
    if (latest.getUptimeNanos() - connectedNanos < Diagnosis.PATIENCE.toNanos()
        && (diagnosis == Diagnosis.NO_INPUT || diagnosis == Diagnosis.NO_SENDER)) {
      diagnosis = Diagnosis.STARTING;
    }
    // The oldest message only marks the start of the window.
    List<ReceiverStats> window =
        Stream.concat(earlier.stream().skip(1), Stream.of(latest)).toList();
    ReceiverStats stats = SoftValues.setToSum(latest.toBuilder(), window).build();
    return new Snapshot(endpoint, diagnosis, stats, totals, rates);
  }

  private Input input() {
    return switch (latest.getLinkState()) {
      case LINK_STATE_WAITING -> Input.WAITING;
      case LINK_STATE_CONNECTED -> Input.CONNECTED;
      case LINK_STATE_LOST -> Input.LOST;
      default -> Input.UNKNOWN;
    };
  }

  private long increase(Total total, ReceiverStats since) {
    return Math.max(0, total.of(latest) - total.of(since));
  }
}
