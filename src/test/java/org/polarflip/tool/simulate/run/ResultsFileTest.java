package org.polarflip.tool.simulate.run;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.polarflip.tool.simulate.Simulations.counts;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.polarflip.BadInputException;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.Scheme;
import org.polarflip.decode.vector.VectorEngine;
import org.polarflip.tool.simulate.Assumptions;
import org.polarflip.tool.simulate.Channel;
import org.polarflip.tool.simulate.Point;
import org.polarflip.tool.simulate.Run;
import org.polarflip.tool.simulate.Simulations;

class ResultsFileTest {
  private static final Path SAMPLE = Path.of("src/test/resources/lab/simulation-v1.json");

  @TempDir Path folder;

  /** If this fails, saved runs would be resumed on other frames: the version must rise. */
  @Test
  void theVersionOneSampleHoldsTheCountsThatItsSeedStillGives() {
    Assumptions reference =
        new Assumptions(
            Assumptions.Arithmetic.REFERENCE,
            Assumptions.paper().settings(),
            true,
            VectorEngine.best());
    Scheme scheme = Scheme.of(PolarCode.builder(64, 21).build());
    Point point = new Point(scheme, Channel.BPSK_AWGN, 4, reference, 1);
    Run run = Simulations.run(point, Simulations.frames(2000), "dscflip:T=5", "ideal:order=1");
    assertEquals(counts(ResultsFile.read(SAMPLE).rows()), counts(Simulations.count(run)));
  }

  @Test
  void readsAFileThatAnEditorSavedAgain() throws IOException {
    String text = "\uFEFF" + Files.readString(SAMPLE).replace("\n", "\r\n");
    for (var charset : List.of(StandardCharsets.UTF_8, StandardCharsets.UTF_16LE)) {
      Path file = Files.writeString(folder.resolve("edited.json"), text, charset);
      assertEquals(counts(ResultsFile.read(SAMPLE).rows()), counts(ResultsFile.read(file).rows()));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "\"version\" : 1|\"version\" : 2|use a newer PolarFlip",
        "polarflip-simulation|other|not a saved simulation",
        "\"frames\" : 2000|\"frames\" : 2|damaged",
        "\"frames\" : 2000|\"frames\" : null|damaged",
        "bpsk awgn|=cmd()|damaged",
        "bpsk awgn|a\\u001b[2J|damaged",
        "\"crc\" : \"crc16\"|\"crc\" : null|damaged",
        "ideal:order=1|turbo|damaged",
        "1/1|0/1|damaged",
        "]|,|damaged"
      })
  void refusesWhatItCannotTrust(String old, String replacement, String message) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("bad.json"), Files.readString(SAMPLE).replace(old, replacement));
    String refusal =
        assertThrows(BadInputException.class, () -> ResultsFile.read(file)).getMessage();
    assertTrue(refusal.contains(message), refusal);
  }

  @Test
  void refusesToMergeAShardTwiceOrOneOfAnotherRun() throws IOException {
    String text = Files.readString(SAMPLE);
    Path first = Files.writeString(folder.resolve("a.json"), text.replace("1/1", "1/2"));
    Path otherSeed =
        Files.writeString(
            folder.resolve("b.json"),
            text.replace("1/1", "2/2").replace("\"seed\" : 1", "\"seed\" : 2"));
    for (Path second : List.of(first, otherSeed, SAMPLE)) {
      assertThrows(
          BadInputException.class, () -> ResultsFile.merge(List.of(first, second), warning -> {}));
    }
  }
}
