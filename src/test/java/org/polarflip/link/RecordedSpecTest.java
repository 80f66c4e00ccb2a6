package org.polarflip.link;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.polarflip.BadInputException;
import org.polarflip.code.Awgn;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.frame.Framer;
import org.polarflip.frame.SoftFrame;
import org.polarflip.io.write.Outputs;
import org.polarflip.io.write.Rotation;
import org.polarflip.io.write.RunFiles;
import org.polarflip.receiver.Budget;
import org.polarflip.receiver.Receiver;
import org.polarflip.testing.CommandRun;
import org.polarflip.testing.Specs;

class RecordedSpecTest {
  private static final Path VERSION_1 = Path.of("src/test/resources/samples/recording-v1");

  @TempDir Path folder;

  private static ObjectNode written(String flags) {
    return RecordedSpec.write(Specs.of(flags));
  }

  @Test
  void itHoldsWhatWasInEffectThoughNobodyGaveIt() {
    JsonNode table = written("--preset gnuradio -N 64 -K 20 --crc crc8 --sync-word 1ACFFC1D");
    assertEquals("reversed", table.path("bit_order").asText());
    assertEquals(15, table.path("T").asInt());
    assertEquals("on", table.path("guard").asText());
    assertTrue(table.path("sync_threshold").asDouble() > 0.1);
  }

  @Test
  void itsOwnDefaultsHoldWhereTodaysDiffer() {
    ObjectNode table =
        written("-K 20").put("N", 64).put("guard", "off").put("largest_default_T", 9);
    LinkSpec spec = RecordedSpec.read(table);
    assertEquals("(64, 20) crc16", spec.scheme().code().toString());
    DecoderSettings settings = spec.link().settings();
    assertEquals(List.of(9, false), List.of(settings.attempts(), settings.guard()));
    assertEquals(3, spec.with("crc", "nr-crc6").link().settings().attempts());
  }

  @Test
  void aLinkWithNoCrcGetsAListUnlessItWasRecordedWithNone() {
    ObjectNode table = written("--crc none");
    assertEquals(1, RecordedSpec.read(table).link().settings().attempts());
    table.put("decoder", "dscflip").put("T", 0);
    assertEquals(0, RecordedSpec.read(table).link().settings().attempts());
  }

  @Test
  void aPresetStillChangesWhatNobodyGave() {
    LinkSpec recorded = RecordedSpec.read(written("-N 64 -K 20"));
    assertTrue(recorded.with("preset", "gnuradio").scheme().code().bitReversed());
    assertEquals(864, recorded.with("preset", "nr-pbch").scheme().frameLength());
  }

  @Test
  void itNamesNoFileAndNothingUnknown() {
    for (String table : List.of("{\"info-set\": \"/etc/passwd\"}", "{\"out\": \"x\"}")) {
      String message =
          assertThrows(
                  BadInputException.class,
                  () -> RecordedSpec.read(new ObjectMapper().readTree(table)))
              .getMessage();
      assertTrue(message.contains("takes from no recording"), message);
    }
  }

  @Test
  void version1OpensWithAListSizeAndUnderAnotherDecoder() throws IOException {
    for (String settings : List.of("\"decoder\": \"scl\", \"L\": \"4\",", "\"T\": \"400\",")) {
      String meta = Files.readString(Path.of(VERSION_1 + ".sigmf-meta"));
      Path file =
          Files.writeString(
              folder.resolve("a.sigmf-meta"), meta.replace("\"N\"", settings + "\"N\""));
      Files.write(
          folder.resolve("a.sigmf-data"), Files.readAllBytes(Path.of(VERSION_1 + ".sigmf-data")));
      for (String flags : List.of("", "--decoder sc")) {
        assertEquals(
            List.of("beef", "beef"), CommandRun.of("replay --jsonl {} " + flags, file).payloads());
      }
    }
  }

  @Test
  void aReplayFollowsEachChangeFromTheSameFrameOn() throws IOException {
    LinkSpec spec = Specs.of("-N 64 -K 16 --crc crc32 --guard off --engine reference -T 2");
    List<Integer> live = recordNoiseWhileTChanges(spec, List.of(2, 2, 9, 9, 0, 5));
    assertEquals(List.of(2, 2, 9, 9, 0, 5), live);
    assertEquals(live, replayedAttempts(""));
    assertEquals(live, replayedAttempts("--rate 1e6"));
    assertEquals(List.of(3, 3, 3, 3, 3, 3), replayedAttempts("-T 3"));
    assertEquals(List.of(0, 0, 0, 0, 0, 0), replayedAttempts("--decoder sc"));
  }

  /** Noise spends all of T, so each frame's attempts show the T that it had. */
  private List<Integer> recordNoiseWhileTChanges(LinkSpec spec, List<Integer> budgets)
      throws IOException {
    Receiver receiver = Receiver.builder(spec.link()).log(line -> {}).build();
    Framer framer = FramingSettings.framer(spec);
    Random random = new Random(1);
    List<Integer> attempts = new ArrayList<>();
    try (Outputs outputs = new Outputs(new RunFiles(), Rotation.NONE, line -> {})) {
      outputs.addRecording(
          folder.resolve("a"), framer, RecordedSpec.write(spec), receiver::pinChanges);
      outputs.begin();
      receiver.run(
          intake -> {
            for (int budget : budgets) {
              receiver.setBudget(new Budget(budget, DecoderSettings.ANY_ORDER, Duration.ZERO));
              float[] noise = new float[64];
              new Awgn(0).transmit(noise, 1, random);
              framer.frame(
                  new SoftFrame(noise),
                  frame -> {
                    // A change that comes after a frame was recorded must not reach that frame.
                    receiver.setBudget(new Budget(40, 1, Duration.ZERO));
                    intake.frame(frame);
                  });
            }
            return false;
          },
          results -> results.forEach(result -> attempts.add(result.extraAttempts())));
    }
    return attempts;
  }

  private List<Integer> replayedAttempts(String flags) {
    String out = CommandRun.of("replay --jsonl {} " + flags, folder.resolve("a")).succeeded().out();
    return Pattern.compile("\"extra_attempts\":(\\d+)")
        .matcher(out)
        .results()
        .map(match -> Integer.valueOf(match.group(1)))
        .toList();
  }
}
