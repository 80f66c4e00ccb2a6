package org.polarflip.decode.vector;

import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.polarflip.decode.vector.QuickStartEngine.COMPILING_NANOS;
import static org.polarflip.decode.vector.QuickStartEngine.SCALAR_COLD_NANOS;
import static org.polarflip.decode.vector.QuickStartEngine.Work.FLIPS;
import static org.polarflip.decode.vector.QuickStartEngine.Work.LISTS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.Job;
import org.polarflip.decode.Scheme;
import org.polarflip.decode.Supervisor;
import org.polarflip.decode.vector.QuickStartEngine.Work;
import org.polarflip.decode.vector.kernel.Simd;
import org.polarflip.link.LinkSpec;
import org.polarflip.receiver.Link;
import org.polarflip.testing.Child;
import org.polarflip.testing.NoisyFrames;
import org.polarflip.testing.OnVectors;

@OnVectors
class QuickStartEngineIT {
  private static final PolarCode CODE = PolarCode.builder(128, 48).build();
  private static final DecoderSettings SETTINGS = DecoderSettings.defaults().withAttempts(30);

  private final QuickStartEngine engine = new QuickStartEngine();

  @Test
  void theWidthIsKnownWithoutTheVectorApi() {
    assertEquals(Simd.WIDTH, VectorSupport.width());
  }

  @Test
  void resultsAreTheSameBeforeBetweenAndAfterTheSwitches() {
    List<String> expected = results(VectorEngine.scalar().plan(CODE, SETTINGS).get());
    assertTrue(expected.stream().anyMatch(line -> line.contains("LIST")), expected::toString);
    for (Work first : Work.values()) {
      QuickStartEngine switching = new QuickStartEngine();
      Decoder decoder = switching.plan(CODE, SETTINGS).get();
      assertEquals(expected, results(decoder));

      switching.addScalarTime(first, 2 * COMPILING_NANOS);
      assertFalse(switching.isScalar(first));
      assertEquals(expected, results(decoder));

      switching.addScalarTime(first == FLIPS ? LISTS : FLIPS, 2 * COMPILING_NANOS);
      assertEquals(expected, results(decoder));
    }
  }

  @Test
  void eachKindOfWorkAndEachEngineSwitchesByItself() {
    engine.addScalarTime(FLIPS, COMPILING_NANOS / 2 - 1);
    engine.addScalarTime(LISTS, 1);
    assertTrue(engine.isScalar(FLIPS));

    engine.addScalarTime(FLIPS, 1);
    assertFalse(engine.isScalar(FLIPS));
    assertTrue(engine.isScalar(LISTS));
    assertTrue(new QuickStartEngine().isScalar(FLIPS));
  }

  @Test
  void aJobThatIsKnownToBeLongSwitchesEarly() {
    engine.followProgress(() -> 0.45);
    engine.addScalarTime(FLIPS, SCALAR_COLD_NANOS);
    assertTrue(engine.isScalar(FLIPS));

    engine.followProgress(() -> 0.01);
    engine.addScalarTime(FLIPS, 1);
    assertFalse(engine.isScalar(FLIPS));
  }

  @Test
  void realFramesStayScalarUntilTheWarmUpEnds() {
    CompletableFuture<Boolean> begun = new CompletableFuture<>();
    CompletableFuture<Boolean> compiled = new CompletableFuture<>();
    engine.warmUpBeforeSwitching(
        () -> {
          begun.complete(true);
          compiled.join();
        });
    engine.addScalarTime(FLIPS, COMPILING_NANOS);
    await().atMost(Child.PATIENCE).until(begun::isDone);
    engine.addScalarTime(FLIPS, COMPILING_NANOS);
    assertTrue(engine.isScalar(FLIPS));

    compiled.complete(true);
    await().atMost(Child.PATIENCE).until(() -> !engine.isScalar(FLIPS) && !engine.isScalar(LISTS));
  }

  @Test
  void everyLinkOfACommandIsPlannedOnItsEngine(@TempDir Path folder) throws IOException {
    Path profile =
        Files.writeString(folder.resolve("links.toml"), "N = 64\nK = 16\n[links.b]\nK = 24\n");
    List<Link> links =
        LinkSpec.ofProfile(profile).withVectorEngine(engine).with("T", 5).links().known();
    assertEquals(List.of(engine, engine), links.stream().map(Link::engine).toList());
  }

  private static List<String> results(Decoder decoder) {
    NoisyFrames source = new NoisyFrames(Scheme.of(CODE), 3, 1);
    Job[] jobs = new Job[70];
    Arrays.setAll(jobs, i -> new Job().input(source.next().llrs(), 0));
    jobs[68].request().askForList(8, 8);
    jobs[69].request().askForList(40, 8);
    decoder.decode(jobs, jobs.length, Supervisor.NONE);
    return Arrays.stream(jobs)
        .map(
            job ->
                List.of(
                        job.status(),
                        job.rescuedBy(),
                        job.extraAttempts(),
                        Arrays.toString(job.payload()),
                        Arrays.toString(job.flips()))
                    .toString())
        .toList();
  }
}
