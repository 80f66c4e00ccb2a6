package org.polarflip.io.format;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.polarflip.receiver.FrameResult;
import org.polarflip.testing.VariedResults;

/** Results of every kind, read back from their lines. */
class ResultFormatsTest {
  @Test
  void eachResultIsOneLineOfAsciiJsonWithItsValues() throws IOException {
    List<FrameResult> results = VariedResults.list();
    List<String> lines =
        new String(ResultFormats.jsonLines(true).bytes(results), US_ASCII).lines().toList();
    assertEquals(VariedResults.COUNT, lines.size());
    ObjectMapper reader = new ObjectMapper();
    for (FrameResult result : results) {
      JsonNode json = reader.readTree(lines.get((int) result.sequence()));
      assertEquals(result.status().label(), json.get("status").asText());
      assertArrayEquals(result.payload(), HexFormat.of().parseHex(json.get("payload").asText()));
      assertArrayEquals(result.flips(), reader.treeToValue(json.get("flips"), int[].class));
      assertEquals(result.snrDb(), json.path("snr_db").asDouble(Double.NaN), 0.00501);
      assertEquals(result.link(), json.path("link").asText());
      assertEquals(result.id().isPresent(), json.has("id"));
      assertEquals(Long.toUnsignedString(result.id().orElse(0)), json.path("id").asText("0"));
      assertEquals(result.timeNanos().orElse(7), json.path("time_nanos").asLong(7));
      assertEquals(result.latencyNanos(), json.get("latency_nanos").asLong());
      assertEquals(result.metadata().size(), json.path("metadata").size());
      assertEquals(result.details().size(), json.path("details").size());
    }
  }

  @Test
  void noNameOrDetailBreaksALineForPeople() throws IOException {
    List<FrameResult> results = VariedResults.list();
    List<String> lines = new String(ResultFormats.text(results), UTF_8).lines().toList();
    assertEquals(VariedResults.COUNT, lines.size());
    for (FrameResult result : results) {
      String payload = HexFormat.of().formatHex(result.payload());
      String start = "%d %s %s".formatted(result.sequence(), result.status().label(), payload);
      assertTrue(lines.get((int) result.sequence()).startsWith(start.strip()), start);
    }
  }
}
