package org.polarflip.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.polarflip.proto.v1.Frame;
import org.polarflip.testing.CommandRun;
import org.polarflip.testing.TestData;

class ReplayCommandTest {
  private static final String CAPTURE =
      "replay " + TestData.capture("file-raw.f32") + " --preset gnuradio -N 256 -K 128";
  private static final Path RELEASED = Path.of("src/test/resources/results");

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"1024, 512, 400, 0.4", "256, 128, 50, 0.35", "64, 21, 10, 0.3"})
  void theReferenceEngineGivesTheGoldenTraces(int n, int k, int attempts, double alpha)
      throws IOException {
    Path set = TestData.golden("n" + n + "-k" + k);
    CommandRun run =
        CommandRun.of(
            "replay %s.f32 --info-set %s.info -N %d -K %d -T %d --alpha %s --engine reference --llr-scale 1 --guard off --jsonl"
                .formatted(set, set, n, k, attempts, alpha));
    List<String[]> rows = TestData.rows(Path.of(set + ".tsv"));
    List<JsonNode> frames = objects(run.out());
    assertEquals(rows.size(), frames.size(), run.err());
    for (int i = 0; i < rows.size(); i++) {
      String[] row = rows.get(i);
      JsonNode frame = frames.get(i);
      assertEquals(
          List.of(
              row[0],
              row[3].equals("1") ? "ok" : "crc_failed",
              row[4].equals("1"),
              row[5],
              "[" + row[6] + "]"),
          List.of(
              frame.get("sequence").asText(),
              frame.get("status").asText(),
              frame.get("payload").asText().equals(row[1]),
              frame.get("extra_attempts").asText(),
              frame.get("flips").toString()));
    }
  }

  @Test
  void everyFormOfResultHoldsThePayloadsSent() throws IOException {
    List<String> sent = TestData.lines(TestData.capture("file-raw.payloads.hex"));
    CommandRun run =
        CommandRun.of(
            CAPTURE
                + " --write-protobuf "
                + folder.resolve("r.pb")
                + " --write-payloads "
                + folder.resolve("r.bin"));
    assertEquals(sent, run.out().lines().map(line -> line.split(" ")[2]).toList());
    assertTrue(run.err().contains("24 frames: 24 ok"), run.err());
    assertArrayEquals(
        HexFormat.of().parseHex(String.join("", sent)),
        Files.readAllBytes(folder.resolve("r.bin")));
    assertEquals(sent, payloads(folder.resolve("r.pb")));
    assertEquals("", CommandRun.of(CAPTURE + " --quiet").out());
  }

  /** The files are version 1 as it was released: never write them anew. */
  @Test
  void releasedResultsKeepOpeningAndTheirKeysStay() throws IOException {
    assertEquals(
        TestData.lines(TestData.capture("file-raw.payloads.hex")),
        payloads(RELEASED.resolve("v1.pb")));
    JsonNode released = objects(Files.readString(RELEASED.resolve("v1.jsonl"))).get(0);
    JsonNode today = objects(CommandRun.of(CAPTURE + " --jsonl").out()).get(0);
    released
        .properties()
        .forEach(
            key ->
                assertEquals(
                    key.getValue().getNodeType(),
                    today.path(key.getKey()).getNodeType(),
                    key.getKey()));
    assertEquals(released.get("payload"), today.get("payload"));
  }

  @Test
  void aWrongSettingPointsToProbe() {
    CommandRun run = CommandRun.of(CAPTURE + " --bit-order natural --quiet");
    assertEquals(0, run.exitCode());
    assertTrue(run.err().contains("polarflip probe") && run.err().contains(" 0 ok"), run.err());
  }

  @Test
  void resultsNeverOverwriteAnInput() throws IOException {
    Path input = Files.copy(TestData.capture("file-raw.f32"), folder.resolve("in.f32"));
    CommandRun run =
        CommandRun.of("replay " + input + " --write-payloads " + folder.resolve("./in.f32"));
    assertEquals(2, run.exitCode());
    assertEquals(-1, Files.mismatch(input, TestData.capture("file-raw.f32")));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      replay pom.xml -N 1000                                | not a power of two
      replay pom.xml -N 64 -K 60                            | do not fit
      replay missing.f32                                    | missing.f32
      receive --in ipc:///tmp/x                             | ipc://
      receive --out ipc:///tmp/x                            | ipc://
      receive --deadline 10                                 | not a time with a unit
      receive --workers 0                                   | 0 workers
      receive --dedline 1ms                                 | did you mean --deadline
      recieve                                               | did you mean receive
      bench --snr NaN                                       | --snr
      """)
  void badUsageIsOneLineAndExitTwo(String command, String cause) {
    CommandRun run = CommandRun.of(command);
    assertEquals(2, run.exitCode(), run.err());
    assertEquals(1, run.err().lines().count(), run.err());
    assertTrue(run.err().contains(cause), run.err());
  }

  private static List<JsonNode> objects(String lines) throws IOException {
    return new ObjectMapper().readerFor(JsonNode.class).<JsonNode>readValues(lines).readAll();
  }

  private static List<String> payloads(Path file) throws IOException {
    List<String> payloads = new ArrayList<>();
    try (InputStream in = Files.newInputStream(file)) {
      for (Frame frame = Frame.parseDelimitedFrom(in);
          frame != null;
          frame = Frame.parseDelimitedFrom(in)) {
        assertEquals(1, frame.getFileVersion());
        payloads.add(HexFormat.of().formatHex(frame.getPayload().toByteArray()));
      }
    }
    return payloads;
  }
}
