package org.polarflip.tool.bench;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.util.Locale;
import java.util.function.IntToLongFunction;
import org.polarflip.decode.Status;
import org.polarflip.receiver.Link;
import org.polarflip.util.Durations;

/** What {@code bench} measured, as JSON or as lines to read. */
public final class BenchReport {
  private static final int VERSION = 1;

  private final ObjectNode report;

  public BenchReport(Link link, double ebN0Db, double throughput) {
    report =
        JsonNodeFactory.instance
            .objectNode()
            .put("version", VERSION)
            .put("engine", link.engine().description())
            .put("ebn0_db", ebN0Db)
            .put("max_attempts", link.settings().attempts())
            .put("frames_per_second", Math.round(throughput))
            .put("payload_bits_per_second", Math.round(throughput * link.scheme().payloadBits()));
  }

  public void addLatency(double liveRate, boolean sockets, Outcome outcome) {
    ObjectNode latency = report.putObject("latency");
    latency
        .put("frames_per_second", liveRate)
        .put("sockets", sockets)
        .put("frames", outcome.frames())
        .put("p50_micros", outcome.latencyMicros(50))
        .put("p90_micros", outcome.latencyMicros(90))
        .put("p99_micros", outcome.latencyMicros(99))
        .put("p999_micros", outcome.latencyMicros(99.9))
        .put("max_micros", outcome.latencyMicros(100));
    for (Status status : Status.values()) {
      latency.put("frames_" + status.label(), outcome.count(status));
    }
  }

  /** Measures the slowest frame, and the largest T that fits the deadline. */
  public void addBudget(Link link, Duration deadline) {
    IntToLongFunction worstCase = DecoderTimes.worstCase(link);

    report.put("worst_case_micros", worstCase.applyAsLong(link.settings().attempts()) / 1e3);
    if (!deadline.isZero()) {
      report
          .put("deadline_micros", deadline.toNanos() / 1e3)
          .put("largest_t", DecoderTimes.largestBudget(worstCase, deadline));
    }
  }

  public String json() {
    return report.toString();
  }

  public String text() {
    var latency = report.path("latency");
    String text =
        String.format(
            Locale.ROOT,
            "Throughput  %,d frames/s, %.1f Mbit/s of payload, on one core at %.1f dB%n"
                + "Latency     p50 %.0f us, p90 %.0f us, p99 %.0f us, p99.9 %.0f us, max %.0f us%n"
                + "            from the planned send time, at %,.0f frames/s%s%n"
                + "            of %,d frames, %,d were ok, %,d ran out of time and %,d were dropped%n"
                + "Worst case  %.0f us for a frame that spends all of T = %d",
            report.path("frames_per_second").asLong(),
            report.path("payload_bits_per_second").asDouble() / 1e6,
            report.path("ebn0_db").asDouble(),
            latency.path("p50_micros").asDouble(),
            latency.path("p90_micros").asDouble(),
            latency.path("p99_micros").asDouble(),
            latency.path("p999_micros").asDouble(),
            latency.path("max_micros").asDouble(),
            latency.path("frames_per_second").asDouble(),
            latency.path("sockets").asBoolean() ? " through ZeroMQ" : "",
            latency.path("frames").asLong(),
            latency.path("frames_ok").asLong(),
            latency.path("frames_deadline").asLong(),
            latency.path("frames_dropped").asLong(),
            report.path("worst_case_micros").asDouble(),
            report.path("max_attempts").asInt());
    if (!report.has("largest_t")) {
      return text;
    }
    int largest = report.path("largest_t").asInt();
    String deadline =
        Durations.format(
            Duration.ofNanos(Math.round(1e3 * report.path("deadline_micros").asDouble())));
    return text
        + System.lineSeparator()
        + "Largest T   "
        + (largest < 0
            ? "none: even plain SC takes longer than "
            : largest + " fits a single frame into ")
        + deadline;
  }
}
