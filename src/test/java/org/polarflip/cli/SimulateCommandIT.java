package org.polarflip.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SimulateCommandIT {
  private static final String SMALL = "-N 128 -K 64 ";

  @TempDir Path folder;

  private record Outcome(int exit, String out, String err) {
    List<String> column(String name) {
      assertEquals(0, exit, err);
      List<String[]> lines = out.lines().map(line -> line.split(",", -1)).toList();
      int index = List.of(lines.get(0)).indexOf(name);
      return lines.stream().skip(1).map(cells -> cells[index]).toList();
    }

    double number(String name, int row) {
      return Double.parseDouble(column(name).get(row));
    }
  }

  /** DIR stands for the test's folder. */
  private Outcome simulate(String flags) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] words =
        Arrays.stream(("simulate " + flags).split(" "))
            .map(word -> word.replace("DIR", folder.toString()))
            .toArray(String[]::new);
    int exit =
        Main.commandLineFor(words)
            .setOut(new PrintWriter(out))
            .setErr(new PrintWriter(err))
            .execute(words);
    return new Outcome(exit, out.toString(), err.toString());
  }

  /** The independent modulator of CarrierRatesIT gives 6.5% for this link, with exact LLRs. */
  @Test
  void symbolsHaveTheSnrThatIsAsked() {
    String flags = "--modulation 16qam --interleaver random --design-snr 2.5 --tuning receiver";
    Outcome csv = simulate(flags + " --snr 3.5 --frames 300 --csv");
    assertEquals(3.5 + 10 * Math.log10(2), csv.number("esn0_db", 0), 0.01);
    assertEquals(0.065, csv.number("fer", 0), 0.035);
    assertEquals(0, csv.number("undetected_errors", 0), 1);
  }

  @Test
  void theCarrierSearchGetsRescueAndItsOwnT() {
    String flags = "--preset robust --modulation qpsk -N 256 -K 104 --snr 5 --frames 30 --csv";
    Outcome calm = simulate(flags + " --channel phase-noise");
    assertEquals(List.of(450.0, 0.0), List.of(calm.number("T", 0), calm.number("fer", 0)));
    assertTrue(simulate(flags + " --channel phase-noise:deviation=20").number("fer", 0) > 0.5);
  }

  @Test
  void listsGiveARowForEachDecoderAtEachSnr() {
    Outcome csv =
        simulate(
            SMALL + "--snr -0.1:0.1:0.1 --decoder sc,dscflip,scl:L=2 -T 3,9 --frames 50 --csv");
    assertEquals(List.of("-0.1", "0", "0.1"), csv.column("ebn0_db").stream().distinct().toList());
    assertEquals(List.of("sc", "dscflip", "dscflip", "scl"), csv.column("decoder").subList(4, 8));
    assertEquals(List.of("", "3", "9", ""), csv.column("T").subList(4, 8));
    assertEquals(List.of("50"), csv.column("frames").stream().distinct().toList());
  }

  @Test
  void theCodeFollowsTheSnrUnlessItIsFixed() {
    String flags = "-N 512 -K 256 --snr 3 --decoder sc --frames 1000 --csv";
    List<String> builtAnew = simulate(flags).column("bit_errors");
    assertEquals(builtAnew, simulate(flags + " --design-snr 3").column("bit_errors"));
    assertNotEquals(builtAnew, simulate(flags + " --design-snr 12").column("bit_errors"));
  }

  @Test
  void fadingCostsFramesAndFlipsStillWinThemBack() {
    String flags = SMALL + "--snr 6 --decoder sc,dscflip --frames 2000 --csv";
    Outcome faded = simulate(flags + " --channel rayleigh --modulation qpsk");
    assertTrue(
        faded.number("frame_errors", 0) > 20 * simulate(flags).number("frame_errors", 0) + 50);
    assertTrue(faded.number("frame_errors", 0) > 3 * faded.number("frame_errors", 1));
  }

  @Test
  void theExactCheckNodeIsNoWorseThanMinSum() {
    String flags =
        SMALL + "--snr 2 --engine reference --decoder sc,ideal:order=0 --frames 3000 --csv";
    Outcome minSum = simulate(flags);
    Outcome exact = simulate(flags + " --check-node exact");
    assertTrue(exact.number("frame_errors", 0) < minSum.number("frame_errors", 0));
    assertEquals(exact.number("frame_errors", 0), exact.number("frame_errors", 1));
    assertEquals(minSum.number("frame_errors", 0), minSum.number("frame_errors", 1));
  }

  /** With the reference engine, SC fails exactly where the oracle finds an order above 0. */
  @ParameterizedTest
  @CsvSource({
    "--preset nr-pbch --snr 2.5",
    "--preset nr-pdcch -K 39 -E 108 --rnti 17 --snr 3",
    "--preset nr-uci -K 14 -E 54 --snr 2",
    "--preset nr-uci -K 400 -E 1200 --snr 2"
  })
  void theOracleSeesThroughEvery5gChain(String flags) {
    Outcome csv =
        simulate(flags + " --engine reference --decoder sc,ideal:order=0 --frames 300 --csv");
    assertTrue(csv.number("frame_errors", 0) > 20, csv.out());
    assertEquals(csv.number("frame_errors", 0), csv.number("frame_errors", 1));
  }

  @Test
  void thePlannedBudgetIsTheSmallestThatReachesTheTarget() {
    String link = SMALL + "--snr 4 --frames 20000 --rescue off ";
    Outcome plan = simulate(link + "--plan --target 2e-3 -T 200");
    Matcher found = Pattern.compile("4.00 dB: T = (\\d+)").matcher(plan.out());
    assertTrue(found.find(), plan.out() + plan.err());
    int budget = Integer.parseInt(found.group(1));
    Outcome check =
        simulate(
            link + "--tuning receiver --design-snr 2.5 --csv -T " + (budget - 1) + "," + budget);
    assertTrue(check.number("fer", 0) > 2e-3 && check.number("fer", 1) <= 2e-3, check.out());
    Matcher chance = Pattern.compile("Chance passes: (\\S+)").matcher(plan.out());
    assertTrue(chance.find() && plan.out().contains("ms of one core"), plan.out());
    assertEquals((budget + 1) / 65536.0, Double.parseDouble(chance.group(1)), budget * 2e-7);
  }

  @Test
  void aPlanWithRescueCountsEachBudgetThatItNames() {
    String link = SMALL + "--snr 3.5 --frames 2000 --csv ";
    Outcome plan = simulate(link + "--plan --target 2e-2 -T 20");
    Matcher found = Pattern.compile("dB: T = (\\d+)").matcher(plan.err());
    assertTrue(found.find(), plan.err());
    int row = plan.column("T").indexOf(found.group(1));
    assertTrue(plan.number("fer", row - 1) > 2e-2 && plan.number("fer", row) <= 2e-2, plan.out());
    Outcome alone = simulate(link + "--tuning receiver --design-snr 2.5 -T " + found.group(1));
    assertEquals(plan.number("fer", row), alone.number("fer", 0));
  }

  @Test
  void rescueIsADecoderOfItsOwnInTablesAndSavedCounts() {
    String flags =
        "-N 256 -K 128 --snr 5 --channel pulse:variance=40 --frames 100 --tuning receiver --csv --save DIR/s.json";
    Outcome flips = simulate(flags + " --rescue off");
    Outcome rescued = simulate(flags);
    assertTrue(rescued.err().contains("add --rescue off"), rescued.err());
    assertTrue(flips.number("frame_errors", 0) > 30 && rescued.number("frame_errors", 0) < 3);
    Outcome both = simulate(flags + " --rescue off,auto");
    assertEquals(List.of("50", "150"), both.column("T"));
    assertEquals(List.of("off", "auto"), both.column("rescue"));
    // The speeds are equal only if nothing was counted anew.
    assertEquals(flips.out() + rescued.out().lines().toList().get(1) + "\n", both.out());
  }

  @Test
  void thePlannerSaysWhenNoBudgetWillDo() {
    assertTrue(simulate(SMALL + "--plan --snr 0 -T 20").out().contains("no T up to 20"));
  }

  @Test
  void shardsMergeIntoTheWholeRunAndItsPlot() throws IOException {
    String flags = SMALL + "--snr 2,3 --decoder sc,dscflip --frames 1001 ";
    simulate(flags + "--shard 1/2 --save DIR/1.json");
    simulate(flags + "--shard 2/2 --save DIR/2.json");
    Outcome merged = simulate("--merge DIR/1.json DIR/2.json --plot DIR/curves.png --csv");
    assertEquals(simulate(flags + "--csv").column("bit_errors"), merged.column("bit_errors"));
    BufferedImage image = ImageIO.read(folder.resolve("curves.png").toFile());
    int[] pixels = image.getRGB(0, 0, 700, image.getHeight(), null, 0, 700);
    assertTrue(Arrays.stream(pixels).filter(pixel -> pixel == 0xFFE69F00).count() > 50);
  }

  @Test
  void aFigureGoesToItsFolder() throws IOException {
    Outcome outcome =
        simulate("--figure ideal --frames 64 --figure-dir DIR/new --csv DIR/ideal.csv");
    assertEquals(0, outcome.exit(), outcome.err());
    assertEquals(900, ImageIO.read(folder.resolve("new/ideal.png").toFile()).getWidth());
    assertEquals(45, Files.readAllLines(folder.resolve("ideal.csv")).size());
  }

  @Test
  void theAlphaStudyNamesTheBestAlphaAndTheModels() {
    Outcome outcome = simulate(SMALL + "--alpha-study --snr 3.5 --errors 300");
    assertTrue(
        outcome
            .out()
            .matches(
                "(?s).*best alpha.*model alpha.*crc16 +3.50 .* 0\\.[345]\\d\\d .* 0\\.[34]\\d\\d .*"),
        outcome.out());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--snr 3:1:0.25|is empty",
        "--snr 1:3:0|is empty",
        "--snr two|not a value in dB",
        "--snr NaN|out of range",
        "--snr 1:3:1e-9|more than 1000 points",
        "--decoder sc,turbo|unknown decoder 'turbo'",
        "--decoder scl:T=3|cannot take 'T=3'",
        "--decoder scl -L 257|list size 257",
        "--decoder ldpc -K 100|rate 1/2",
        "-T 10,many|whole numbers",
        "-T -1|T = -1",
        "--alpha 0|not positive",
        "--check-node exact|--engine reference",
        "--errors 0|out of range",
        "--frames 1.5|not a count",
        "--workers 0|--workers 0",
        "--csv DIR/missing/out.csv|cannot write",
        "--csv DIR|it is a folder",
        "--plot DIR/missing/out.png|cannot write",
        "--plot DIR/out.pdf|.png",
        "--save DIR/missing/run.json|cannot write",
        "--save DIR/x --csv DIR/x|named twice",
        "--save pom.xml|not a saved simulation",
        "--figure all --figure-dir pom.xml/figures|cannot write",
        "--figure seventh|unknown figure",
        "--figure all -N 256|from the paper",
        "--shard 0/4 --save DIR/run.json|count from 1",
        "--shard 1/4|add --save",
        "--merge DIR/absent.json|cannot read",
        "--preset nr-pbch --cell-id 5 --ssb-index search --decoder ideal|give an index",
        "--plan|--snr",
        "--channel pulse:share=2|pulse:variance=16",
        "--channel hum|block-fading",
        "--channel slip:degrees=90|--modulation qpsk",
        "--rescue lists|level,slip,list",
        "--plan --snr 2 --target 2|--target 2",
        "--plan --snr 2 --decoder ldpc|one decoder with a T"
      })
  void badInputGetsOneLineBeforeTheRun(String flags, String cause) throws IOException {
    Outcome outcome = simulate(flags);
    assertEquals(2, outcome.exit(), outcome.err());
    assertEquals("", outcome.out());
    assertEquals(1, outcome.err().lines().count(), outcome.err());
    assertTrue(outcome.err().contains(cause), outcome.err());
    try (var files = Files.list(folder)) {
      assertEquals(List.of(), files.toList());
    }
  }
}
