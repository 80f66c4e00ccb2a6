package org.polarflip.tool.monitor;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import org.polarflip.proto.v1.Latency;
import org.polarflip.proto.v1.LinkSummary;
import org.polarflip.proto.v1.ReceiverStats;
import org.polarflip.receiver.stats.Diagnosis;
import org.polarflip.util.Terminal;

/**
 * The state of one receiver, or the sum of several, at one moment.
 *
 * @param stats the last message, with the histograms of the last seconds; in a sum, only the fields
 *     that are not counters
 * @param rates each counter's increase in a second
 */
record Snapshot(
    String endpoint,
    Diagnosis diagnosis,
    ReceiverStats stats,
    Map<Total, Long> totals,
    Map<Total, Double> rates) {

  /** The endpoint of a sum. */
  static final String SUM = "total";

  private static final int SHOWN_LINKS = 64;
  private static final int SHOWN_CHARACTERS = 80;

  /** Adds counts, rates and queues, and takes the worst latency and diagnosis. */
  static Snapshot sum(List<Snapshot> all) {
    if (all.size() == 1) {
      return all.get(0);
    }
    // Two addresses may lead to one receiver.
    Set<String> seen = new HashSet<>();
    List<Snapshot> parts = new ArrayList<>();
    for (Snapshot part : all) {
      if (part.stats.getInstanceId().isEmpty() || seen.add(part.stats.getInstanceId())) {
        parts.add(part);
      }
    }
    Map<Total, Long> totals = new EnumMap<>(Total.class);
    Map<Total, Double> rates = new EnumMap<>(Total.class);
    for (Total total : Total.values()) {
      totals.put(total, parts.stream().mapToLong(part -> part.total(total)).sum());
      rates.put(total, parts.stream().mapToDouble(part -> part.rate(total)).sum());
    }
    Diagnosis worst =
        all.stream().map(Snapshot::diagnosis).min(Comparator.naturalOrder()).orElseThrow();
    ReceiverStats stats =
        gauges(parts.stream().filter(Snapshot::live).toList()).toBuilder()
            .addAllLinks(
                parts.stream()
                    .flatMap(part -> part.stats.getLinksList().stream())
                    .distinct()
                    .toList())
            .build();
    return new Snapshot(SUM, worst, stats, totals, rates);
  }

  private static ReceiverStats gauges(List<Snapshot> parts) {
    ReceiverStats.Builder sum =
        ReceiverStats.newBuilder()
            .setQueueDepth(parts.stream().mapToInt(part -> part.stats.getQueueDepth()).sum())
            .setQueueCapacity(parts.stream().mapToInt(part -> part.stats.getQueueCapacity()).sum())
            .setFramesPending(parts.stream().mapToLong(part -> part.stats.getFramesPending()).sum())
            .setMaxAttempts((int) most(parts, ReceiverStats::getMaxAttempts))
            .setDeadlineNanos(most(parts, ReceiverStats::getDeadlineNanos));
    if (parts.stream().anyMatch(part -> part.stats.hasLatency())) {
      sum.setLatency(
          Latency.newBuilder()
              .setP50Nanos(most(parts, stats -> stats.getLatency().getP50Nanos()))
              .setP90Nanos(most(parts, stats -> stats.getLatency().getP90Nanos()))
              .setP99Nanos(most(parts, stats -> stats.getLatency().getP99Nanos()))
              .setMaxNanos(most(parts, stats -> stats.getLatency().getMaxNanos())));
    }
    meanOfGoodFrames(parts, Snapshot::snrDb).ifPresent(mean -> sum.setSnrDb((float) mean));
    meanOfGoodFrames(parts, Snapshot::carrierOffset)
        .ifPresent(mean -> sum.setCarrierOffset((float) mean));
    return SoftValues.setToSum(sum, parts.stream().map(Snapshot::stats).toList()).build();
  }

  /** Over the parts that have the value, each weighted by its good frames. */
  private static OptionalDouble meanOfGoodFrames(
      List<Snapshot> parts, ToDoubleFunction<Snapshot> value) {
    double weighted = 0;
    double weights = 0;
    for (Snapshot part : parts) {
      if (!Double.isNaN(value.applyAsDouble(part))) {
        weighted += part.rate(Total.FRAMES_OK) * value.applyAsDouble(part);
        weights += part.rate(Total.FRAMES_OK);
      }
    }
    return weights > 0 ? OptionalDouble.of(weighted / weights) : OptionalDouble.empty();
  }

  private static long most(List<Snapshot> parts, ToLongFunction<ReceiverStats> value) {
    return parts.stream().map(Snapshot::stats).mapToLong(value).max().orElse(0);
  }

  boolean live() {
    return diagnosis != Diagnosis.NO_RECEIVER && diagnosis != Diagnosis.STOPPED;
  }

  long total(Total total) {
    return totals.getOrDefault(total, 0L);
  }

  double rate(Total total) {
    return rates.getOrDefault(total, 0.0);
  }

  /** A counter's increase for each frame that ended in the last interval; NaN if none did. */
  double perFrame(Total total) {
    return rate(total) / Total.STATUSES.stream().mapToDouble(this::rate).sum();
  }

  /** NaN if no good frame has lately come. */
  double snrDb() {
    return stats.hasSnrDb() ? stats.getSnrDb() : Double.NaN;
  }

  /** In cycles a symbol; NaN if no good frame has lately come whose carrier was searched. */
  double carrierOffset() {
    return stats.hasCarrierOffset() ? stats.getCarrierOffset() : Double.NaN;
  }

  /** NaN if no frame was lately decoded. */
  double latencyMillis(ToLongFunction<Latency> percentile) {
    return stats.hasLatency() ? percentile.applyAsLong(stats.getLatency()) / 1e6 : Double.NaN;
  }

  /** NaN if there is none. */
  double deadlineMillis() {
    return stats.getDeadlineNanos() == 0 ? Double.NaN : stats.getDeadlineNanos() / 1e6;
  }

  /** The keys of {@code --jsonl}, on which scripts rely. What is unknown is left out. */
  Map<String, Object> json() {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("time_millis", System.currentTimeMillis());
    json.put("endpoint", endpoint);
    json.put("instance_id", stats.getInstanceId());
    json.put("diagnosis", diagnosis.key());
    json.put("advice", diagnosis.text());
    Map<String, Object> perSecond = new LinkedHashMap<>();
    for (Total total : Total.values()) {
      json.put(total.key(), total(total));
      put(perSecond, total.key(), rate(total));
    }
    json.put("frames_pending", stats.getFramesPending());
    json.put("per_second", perSecond);
    put(json, "mean_extra_attempts", perFrame(Total.EXTRA_ATTEMPTS));
    json.put("max_attempts", stats.getMaxAttempts());
    put(json, "snr_db", snrDb());
    put(json, "carrier_offset", carrierOffset(), 1e7);
    put(json, "latency_p50_ms", latencyMillis(Latency::getP50Nanos));
    put(json, "latency_p99_ms", latencyMillis(Latency::getP99Nanos));
    put(json, "latency_max_ms", latencyMillis(Latency::getMaxNanos));
    put(json, "deadline_ms", deadlineMillis());
    json.put("queue_depth", stats.getQueueDepth());
    json.put("queue_capacity", stats.getQueueCapacity());
    json.put(
        "links", stats.getLinksList().stream().limit(SHOWN_LINKS).map(Snapshot::json).toList());
    json.put("is_final", stats.getIsFinal());
    return json;
  }

  private static Map<String, Object> json(LinkSummary link) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("name", Terminal.safe(link.getName(), SHOWN_CHARACTERS));
    json.put("preset", Terminal.safe(link.getPreset(), SHOWN_CHARACTERS));
    json.put("N", link.getCodeLength());
    json.put("K", link.getPayloadBits());
    json.put("E", link.getFrameLength());
    json.put("crc", Terminal.safe(link.getCrc(), SHOWN_CHARACTERS));
    json.put("modulation", Terminal.safe(link.getModulation(), SHOWN_CHARACTERS));
    return json;
  }

  private static void put(Map<String, Object> json, String key, double value) {
    put(json, key, value, 1e4);
  }

  /** Rounded to so many steps in 1. */
  private static void put(Map<String, Object> json, String key, double value, double steps) {
    if (Double.isFinite(value)) {
      json.put(key, Math.round(value * steps) / steps);
    }
  }
}
