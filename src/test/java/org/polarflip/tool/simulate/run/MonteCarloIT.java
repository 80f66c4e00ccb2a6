package org.polarflip.tool.simulate.run;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.polarflip.tool.simulate.Simulations.count;
import static org.polarflip.tool.simulate.Simulations.counts;
import static org.polarflip.tool.simulate.Simulations.frames;
import static org.polarflip.tool.simulate.Simulations.run;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.polarflip.tool.simulate.ErrorCounts;
import org.polarflip.tool.simulate.Point;
import org.polarflip.tool.simulate.Row;
import org.polarflip.tool.simulate.Run;
import org.polarflip.tool.simulate.Shard;
import org.polarflip.tool.simulate.Simulations;
import org.polarflip.tool.simulate.StopRule;
import org.polarflip.tool.simulate.study.Planner;

class MonteCarloIT {
  private static final Point POINT = Simulations.point(128, 64, 3.5);
  private static final String[] DECODERS = {
    "sc", "dscflip:T=20", "ideal:order=1", "scl:L=2", "ldpc"
  };
  private static final StopRule LIMITS = new StopRule(120, 9500);

  @TempDir Path folder;

  @Test
  void countsDoNotDependOnThreadsOrOnTheOtherDecoders() {
    List<Row> alone = count(run(POINT, LIMITS, DECODERS), new Results(Shard.WHOLE), 1);
    assertTrue(alone.stream().map(row -> row.counts().frames).distinct().count() > 2);
    assertEquals(
        counts(alone), counts(count(run(POINT, LIMITS, DECODERS), new Results(Shard.WHOLE), 7)));
    assertEquals(counts(alone).subList(1, 2), counts(count(run(POINT, LIMITS, DECODERS[1]))));
  }

  @Test
  void aDecoderStopsAtTheFirstBlockThatReachesItsErrors() {
    ErrorCounts counts = count(run(POINT, new StopRule(500, StopRule.MAX), "sc")).get(0).counts();
    assertTrue(counts.frameErrors >= 500);
    assertTrue(
        count(run(POINT, frames(counts.frames - 1024), "sc")).get(0).counts().frameErrors < 500);
  }

  @Test
  void anotherSeedGivesOtherNoise() {
    Point other = new Point(POINT.scheme(), POINT.channel(), 3.5, POINT.assumptions(), 2);
    assertNotEquals(
        count(run(POINT, frames(2000), "sc")).get(0).counts().bitErrors,
        count(run(other, frames(2000), "sc")).get(0).counts().bitErrors);
  }

  @Test
  void aResumedRunEndsAsOneThatWasNeverCut() throws IOException {
    Results results = new Results(Shard.WHOLE);
    count(run(POINT, frames(700), "sc", "ldpc"), results, 2);
    count(run(POINT, frames(2500), "dscflip:T=20"), results, 2);
    Results reread = ResultsFile.read(saved(results, "cut.json"));
    assertEquals(
        counts(count(run(POINT, LIMITS, DECODERS))),
        counts(count(run(POINT, LIMITS, DECODERS), reread, 3)));
  }

  @Test
  void aStoppedRunKeepsExactlyItsWholeBlocks() {
    MonteCarlo monteCarlo = new MonteCarlo(2);
    List<Row> stopped =
        monteCarlo.run(
            run(POINT, frames(StopRule.MAX), "dscflip"),
            new Results(Shard.WHOLE),
            (rows, share) -> {
              if (rows.get(0).counts().frames > 0) {
                monteCarlo.stop();
              }
            });
    assertEquals(
        counts(count(run(POINT, frames(stopped.get(0).counts().frames), "dscflip"))),
        counts(stopped));
  }

  @Test
  void mergedShardsEqualTheWholeRun() throws IOException {
    Run run = run(POINT, frames(4001), DECODERS);
    List<Path> files = new ArrayList<>();
    for (int index = 1; index <= 3; index++) {
      Results part = new Results(new Shard(index, 3));
      count(run, part, 2);
      files.add(saved(part, index + ".json"));
    }
    List<String> warnings = new ArrayList<>();
    assertEquals(counts(count(run)), counts(ResultsFile.merge(files, warnings::add).rows()));
    ResultsFile.merge(files.subList(0, 2), warnings::add);
    assertEquals(List.of("only 2 of 3 shards are merged"), warnings);
  }

  @Test
  void oneRunAtTheLargestBudgetTellsTheErrorsOfEverySmallerOne() {
    int[] budgets = {0, 1, 7, 40, 200};
    List<Row> rows =
        count(
            run(
                POINT,
                frames(5000),
                "sc",
                "dscflip:T=1",
                "dscflip:T=7",
                "dscflip:T=40",
                "dscflip:T=200"));
    long[] errors = Planner.errorsByBudget(rows.get(4));
    // Where a fixed-point LLR is 0, the engine's pruned first pass may decide the other way.
    assertEquals(rows.get(0).counts().frameErrors, errors[0], 0.03 * errors[0]);
    for (int i = 1; i < budgets.length; i++) {
      assertEquals(rows.get(i).counts().frameErrors, errors[budgets[i]]);
    }
  }

  private Path saved(Results results, String name) throws IOException {
    return Files.write(folder.resolve(name), ResultsFile.bytes(results));
  }
}
