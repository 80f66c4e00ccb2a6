package org.polarflip.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.polarflip.testing.Child;
import org.polarflip.testing.CommandRun;
import org.polarflip.tool.bench.DecoderTimes;

class DemoAndBenchIT {
  @Test
  void theDemoEndsByItselfWithFramesRescued() throws Exception {
    try (Child demo =
        Child.onVectors("bin/polarflip", "demo", "--deadline", "off", "--duration", "500ms")) {
      assertEquals(0, demo.awaitExit(), demo.err());
      demo.awaitOut(
          "500 frames came through ZeroMQ: (49\\d|500) decoded, 0 of them with a wrong payload");
      demo.awaitOut("Flipping rescued [1-9]\\d,");
    }
  }

  @Test
  void benchReportsAsJson() throws Exception {
    CommandRun run =
        CommandRun.of(
            "bench --json -N 128 -K 64 --engine reference --duration 100ms --rate 500 --deadline 1ms");
    JsonNode report = new ObjectMapper().readTree(run.out());
    assertEquals(
        64,
        report.get("payload_bits_per_second").asDouble()
            / report.get("frames_per_second").asDouble(),
        1);
    assertEquals(50, report.at("/latency/frames").asInt());
    assertTrue(
        report.at("/latency/p50_micros").asDouble() <= report.at("/latency/max_micros").asDouble());
    assertTrue(report.get("largest_t").isInt());
  }

  @Test
  void theLargestBudgetIsFoundFromBelow() {
    assertEquals(9, DecoderTimes.largestBudget(t -> 10 + 10L * t, Duration.ofNanos(100)));
    assertEquals(-1, DecoderTimes.largestBudget(t -> 10 + 10L * t, Duration.ofNanos(9)));
    assertEquals(50_000, DecoderTimes.largestBudget(t -> t, Duration.ofSeconds(1)));
    assertEquals(975, DecoderTimes.largestBudget(t -> t, Duration.ofNanos(1000)), 25);
  }
}
