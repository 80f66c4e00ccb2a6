package org.polarflip.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.polarflip.frame.SampleType;
import org.polarflip.testing.Bursts;
import org.polarflip.testing.CommandRun;
import org.polarflip.testing.Points;
import org.polarflip.testing.Specs;
import org.polarflip.testing.TestData;

class ProbeSymbolsIT {
  private static final String SIZES = "-N 256 -K 128 ";
  private static final int FRAMES = 32;

  @TempDir Path folder;
  private final List<String> sent = new ArrayList<>();

  /**
   * Symbols from the independent modulator, on a carrier of so many cycles a symbol and so many
   * degrees. An offset of NaN gives each burst its own carrier, and noise before its sync word.
   */
  private Path send(
      String name, String flags, String points, double ebN0Db, double offset, double degrees)
      throws IOException {
    Bursts air = new Bursts(Specs.of(SIZES + flags), Points.named(points), ebN0Db, 1);
    boolean inBursts = Double.isNaN(offset);
    air.maxOffset = inBursts ? 0.005 : -1;
    air.scale = 37;
    double phase = Math.toRadians(degrees);
    Path file = folder.resolve(name);
    try (OutputStream out = Files.newOutputStream(file)) {
      for (int frame = 0; frame < FRAMES; frame++) {
        if (inBursts && (flags.contains("sync-word") || flags.contains("robust"))) {
          write(air.noise(37 * frame % 101), out);
        }
        Bursts.Burst burst = air.next();
        float[] parts = burst.received();
        if (!inBursts) {
          phase = Bursts.turn(parts, phase, offset);
        }
        write(parts, out);
        sent.add(HexFormat.of().formatHex(burst.payload()));
      }
    }
    return file;
  }

  private static void write(float[] values, OutputStream out) throws IOException {
    byte[] bytes = new byte[Float.BYTES * values.length];
    SampleType.F32.write(values, 0, values.length, bytes, 0);
    out.write(bytes);
  }

  /** Probes, and checks that the flags decode what was sent. */
  private static CommandRun probe(Path file, String known, List<String> payloads) {
    CommandRun run = CommandRun.of("probe {} " + SIZES + known, file).succeeded();
    String flags = run.out().strip();
    assertEquals(payloads, CommandRun.of("replay --jsonl {} " + flags, file).payloads(), flags);
    return run;
  }

  @ParameterizedTest
  @CsvSource({
    "qam16-symbols, 'fit 16qam, and the carrier is locked'",
    "qpsk-on-axes, 'fit qpsk, and the carrier is not locked: the points stand at an angle'"
  })
  void findsTheModulationAndTheCode(String name, String finding) {
    Path file = Path.of("src/test/resources/links", name, "in.cf32");
    String err = probe(file, "", TestData.lines(file.resolveSibling("expected.hex"))).err();
    assertTrue(err.contains(finding), err);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a.cf32 | bpsk | 7 | 0.03 | 0 | '' | turns by 0.03 | --carrier search --max-offset 0.05",
        "a.cf32 | qpsk | 8 | 0.0001 | 0 | '' | not locked | qpsk --carrier search",
        "a.cf32 | qpsk | 8 | NaN | 0 | '' | from burst to burst | qpsk --carrier search",
        "a.cf32 | 8psk | 11 | 0 | 0 | '' | is locked | --modulation 8psk",
        "a.cf32 | 8psk | 11 | -0.004 | 0 | --sync-word 1ACFFC1D | turns by -0.004 | 8psk --carrier search",
        "a.cf32 | 16qam | 12 | 0 | 110 | '' | angle of 20 degrees | 16qam --carrier search",
        "a.cf32 | 16qam | 12 | 0 | 90 | '' | fit 16qam | 16qam --carrier search",
        "a.bin | 64qam | 17 | 0 | 0 | '' | the values fit 64qam, | --modulation 64qam",
        "a.cf32 | 256qam | 22 | 0 | 0 | '' | fit 256qam, | --modulation 256qam",
        "a.cf32 | 16qam | 12 | NaN | 0 | --preset robust | not locked | robust -N 256 -K 128 --modulation 16qam",
        "a.bin | qpsk | 5 | NaN | 0 | --preset robust | searching | robust -N 256 -K 128 --modulation qpsk"
      })
  void namesTheModulationAndTheCarrier(
      String name,
      String points,
      double ebN0Db,
      double offset,
      double degrees,
      String hidden,
      String finding,
      String ending)
      throws IOException {
    CommandRun run = probe(send(name, hidden, points, ebN0Db, offset, degrees), "", sent);
    assertTrue(run.err().contains(finding), run.err());
    assertTrue(run.out().strip().endsWith(ending), run.out());
  }

  @Test
  void takesTheFlagsOfSymbolsAsGiven() throws IOException {
    String word = "--sync-word 5364CF94C04B7E52";
    String known = word + " --modulation 16qam --carrier search --max-offset 0.007";
    Path file = send("a.bin", word + " --construction 5g", "16qam", 9, Double.NaN, 0);
    assertTrue(probe(file, known, sent).out().strip().endsWith(known));

    Path onAxes = Path.of("src/test/resources/links/qpsk-on-axes/in.cf32");
    String points = "--constellation " + onAxes.resolveSibling("points.txt");
    CommandRun run = probe(onAxes, points, TestData.lines(onAxes.resolveSibling("expected.hex")));
    assertTrue(run.out().strip().endsWith(points), run.out());
  }

  @Test
  void findsTheRobustPresetInSoftBits() throws IOException {
    // The parts of locked QPSK are soft bits.
    Path file = send("a.f32", "--preset robust", "qpsk", 5, 0, 0);
    assertEquals("--preset robust -N 256 -K 128", probe(file, "", sent).out().strip());
  }

  @Test
  void doesNotGuessAtAWeakSignal() throws IOException {
    Path file = send("a.cf32", "", "16qam", -6, 0, 0);
    CommandRun run = CommandRun.of("probe {} -N 32 -K 8", file);
    assertEquals(List.of(1, ""), List.of(run.exitCode(), run.out()));
    assertTrue(run.err().contains("too weak to tell their modulation"), run.err());
    assertFalse(run.err().contains("symbols fit"), run.err());
  }
}
