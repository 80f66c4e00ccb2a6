package org.polarflip.decode.rescue;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.polarflip.BadInputException;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.Job;
import org.polarflip.decode.RescuedBy;
import org.polarflip.decode.Scheme;
import org.polarflip.decode.Status;
import org.polarflip.decode.Supervisor;
import org.polarflip.decode.vector.VectorEngine;
import org.polarflip.testing.Allocation;
import org.polarflip.testing.OnVectors;
import org.polarflip.testing.Specs;

@OnVectors
class RescueDecoderIT {
  private static final String CODE = "-N 512 -K 256";
  private static final Air MIXED = mixed();

  /** Frames that take every way through the stages, side by side. */
  private static Air mixed() {
    Air air = new Air(CODE, "awgn", 1.5, 72);
    List<String> channels = List.of("pulse", "impulses", "offset:size=0.6", "slip", "level");
    for (int kind = 0; kind < channels.size(); kind++) {
      float[][] others = new Air(CODE, channels.get(kind), 3, 72).frames();
      for (int i = kind; i < others.length; i += 8) {
        air.frames()[i] = others[i];
      }
    }
    System.arraycopy(new Air(CODE, "awgn", -40, 4).frames(), 0, air.frames(), 68, 4);
    return air;
  }

  private static String outcome(Job job) {
    return List.of(job.status(), job.extraAttempts(), job.rescuedBy())
        + Arrays.toString(job.payload())
        + Arrays.toString(job.flips());
  }

  private static List<String> outcomes(List<Job> jobs) {
    return jobs.stream().map(RescueDecoderIT::outcome).toList();
  }

  private static Set<RescuedBy> means(List<Job> jobs) {
    return jobs.stream().map(Job::rescuedBy).collect(Collectors.toSet());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 7, 40, 90, 150, 700})
  void noFrameGetsMoreThanTOrDependsOnItsNeighbours(int attempts) {
    List<Job> finished = new ArrayList<>();
    Supervisor watch =
        new Supervisor() {
          @Override
          public boolean mayContinue(Job job) {
            return true;
          }

          @Override
          public void finished(Job job) {
            finished.add(job);
          }
        };
    List<Job> together = MIXED.decode("-T " + attempts, watch);
    assertEquals(together.size(), finished.size());
    assertEquals(Set.copyOf(together), Set.copyOf(finished));
    assertEquals(0, Air.count(together, job -> job.extraAttempts() > attempts));

    // A job's own limit does as T does.
    Decoder alone = MIXED.decoder("-T 1000");
    Job[] jobs = MIXED.jobs();
    for (int i = jobs.length - 1; i >= 0; i--) {
      alone.decode(new Job[] {jobs[i].limits(attempts, DecoderSettings.ANY_ORDER)}, 1, watch);
      assertEquals(attempts, jobs[i].request().attemptLimit());
    }
    assertEquals(outcomes(together), outcomes(List.of(jobs)));
  }

  @ParameterizedTest
  @CsvSource({
    "auto, LEVEL SLIP LIST",
    "level, LEVEL",
    "'slip,list', SLIP LIST",
    "list, LIST",
    "off, FLIP"
  })
  void onlyTheNamedStagesRun(String stages, String expected) {
    Set<RescuedBy> allowed = EnumSet.of(RescuedBy.NOTHING, RescuedBy.FLIP);
    Arrays.stream(expected.split(" ")).map(RescuedBy::valueOf).forEach(allowed::add);
    assertEquals(allowed, means(MIXED.decode("--rescue " + stages)));
  }

  @Test
  void offIsTheEnginesOwnAlgorithm() {
    Scheme scheme = Specs.of(CODE).scheme();
    Air air = new Air(CODE, "pulse:variance=4", 3, 60);
    Job[] jobs = air.jobs();
    VectorEngine.best()
        .plan(scheme.code(), DecoderSettings.defaults().withAttempts(50))
        .get()
        .decode(jobs, jobs.length, Supervisor.NONE);
    assertEquals(outcomes(List.of(jobs)), outcomes(air.decode("--rescue off")));
  }

  @ParameterizedTest
  @ValueSource(strings = {"--engine reference", "--max-order 3", "--decoder scflip"})
  void flipsAloneTurnItOffAndRefuseNamedStages(String flags) {
    assertEquals(Set.of(RescuedBy.NOTHING, RescuedBy.FLIP), means(MIXED.decode(flags)));
    assertThrows(BadInputException.class, () -> Specs.of(flags + " --rescue list").link());
  }

  @Test
  void underLoadTheSlowStagesGoFirst() {
    Supervisor pressed =
        new Supervisor() {
          @Override
          public boolean mayContinue(Job job) {
            return true;
          }

          @Override
          public boolean maySearchDeeper(Job job) {
            return false;
          }
        };
    List<Job> results = MIXED.decode("", pressed);
    assertEquals(Set.of(RescuedBy.NOTHING, RescuedBy.FLIP, RescuedBy.LEVEL), means(results));
    assertTrue(Air.count(results, job -> job.status() == Status.DEADLINE) > 5);
    assertEquals(0, Air.count(results, job -> job.status() == Status.CRC_FAILED));
    assertEquals(0, Air.count(MIXED.decode("", job -> false), job -> job.extraAttempts() > 0));
  }

  @Test
  void aFrameThatIsUpsideDownFromItsStartIsNoSlip() {
    Air air = new Air(CODE, "slip:from=0:to=0", 5, 30);
    assertEquals(30, air.lost(air.decode("")));
    assertEquals(0, air.lost(air.decode("--polarity either")));
  }

  /** With 8 bits of CRC, one of 63 slip hypotheses passes in every fifth frame. */
  @Test
  void slipsMakeNoWordOfAnIdlePattern() {
    Air air = new Air("-N 512 -K 256 --crc crc8 -T 150", "awgn", -40, 60);
    for (int i = 0; i < air.frames().length; i++) {
      float[] frame = air.frames()[i];
      for (int j = 0; j < frame.length; j++) {
        frame[j] = 10 * frame[j] + ((i * 73 + 1) >> j % 16 & 1) - 0.5f;
      }
    }
    assertEquals(0, Air.count(air.decode(""), job -> job.rescuedBy() == RescuedBy.SLIP));
  }

  @Test
  void aRescuedFrameStillReportsItsBadValues() {
    Air air = new Air(CODE, "pulse:variance=100", 5, 1);
    air.frames()[0][3] = Float.NaN;
    air.frames()[0][200] = Float.NEGATIVE_INFINITY;
    air.frames()[0][300] = Float.MAX_VALUE;
    Job job = air.decode("").get(0);
    assertEquals(0, air.lost(List.of(job)));
    assertEquals(
        List.of(RescuedBy.LEVEL, 1, 1),
        List.of(job.rescuedBy(), job.nanValues(), job.infiniteValues()));
  }

  /** In scalar code, since vectors are objects until they are compiled. */
  @Test
  void nothingIsAllocated() {
    Decoder decoder =
        Specs.of(CODE).scheme().plan(VectorEngine.scalar(), DecoderSettings.defaults()).get();
    Job[] jobs = Arrays.copyOf(MIXED.jobs(), 24);
    assertEquals(
        0, Allocation.leastBytes(5, () -> decoder.decode(jobs, jobs.length, Supervisor.NONE)));
    assertNotEquals(0, Air.count(List.of(jobs), job -> job.rescuedBy() == RescuedBy.SLIP));
  }
}
