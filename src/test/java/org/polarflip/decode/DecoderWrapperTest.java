package org.polarflip.decode;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.polarflip.decode.vector.VectorEngine;
import org.polarflip.link.LinkSpec;
import org.polarflip.testing.NoisyFrames;
import org.polarflip.testing.Specs;
import org.polarflip.testing.WatchedEngine;

/** Whatever stands around the engine, the supervisor's answers reach it. */
class DecoderWrapperTest {
  private static final int FRAMES = 40;

  private int listPasses;
  private final List<Long> timesSeen = new ArrayList<>();

  /** Between them these links have every wrapper. */
  static Stream<String> links() {
    return Stream.of(
        "-N 256 -K 128",
        "-N 256 -K 128 --whitening ccsds",
        "-N 256 -K 128 --scrambler ccsds",
        "-N 256 -K 100 --shorten last -E 200 --polarity either --whitening ccsds",
        "-N 256 -K 128 --decoder scl --whitening ccsds",
        "--preset nr-uci -K 100 -E 240",
        "--preset nr-pdcch -K 60 -E 216 --rnti 17");
  }

  @ParameterizedTest
  @MethodSource("links")
  void overloadStopsListsFirst(String flags) {
    List<Job> unhurried = decode(flags, Supervisor.NONE);
    assertTrue(listPasses > 0);

    listPasses = 0;
    List<Job> pressed =
        decode(
            flags,
            new Supervisor() {
              @Override
              public boolean mayContinue(Job job) {
                return true;
              }

              @Override
              public boolean maySearchDeeper(Job job) {
                return false;
              }
            });

    assertEquals(0, listPasses);
    assertEquals(
        !flags.contains("scl"),
        pressed.stream().anyMatch(job -> job.rescuedBy() == RescuedBy.FLIP));
    assertTrue(pressed.stream().anyMatch(job -> job.status() == Status.DEADLINE));
    for (int i = 0; i < FRAMES; i++) {
      if (pressed.get(i).status() != Status.DEADLINE) {
        // Least of all may a frame that was denied its list pass for noise.
        assertEquals(outcome(unhurried.get(i)), outcome(pressed.get(i)), "frame " + i);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("links")
  void theEngineSeesTheDeadlineAndTheCallerOnlyItsOwnJobs(String flags) {
    List<Job> asked = new ArrayList<>();
    List<Job> finished = new ArrayList<>();
    List<Job> jobs =
        decode(
            flags,
            new Supervisor() {
              @Override
              public boolean mayContinue(Job job) {
                return asked.add(job);
              }

              @Override
              public long nanosLeft() {
                return 12_345;
              }

              @Override
              public void finished(Job job) {
                finished.add(job);
              }
            });

    assertEquals(List.of(12_345L), timesSeen.stream().distinct().toList());
    assertTrue(!asked.isEmpty() && jobs.containsAll(asked));
    assertTrue(finished.size() == FRAMES && finished.containsAll(jobs));
  }

  private static String outcome(Job job) {
    return job.status() + " " + job.extraAttempts() + Arrays.toString(job.payload());
  }

  /** From frames that a flip decodes down to some that look like noise. */
  private List<Job> decode(String flags, Supervisor supervisor) {
    LinkSpec spec = Specs.of(flags);
    Engine watched =
        new WatchedEngine(
            VectorEngine.scalar(),
            (job, watching) -> {
              listPasses += job.request().listPaths() > 0 ? 1 : 0;
              timesSeen.add(watching.nanosLeft());
            });
    Engine engine = flags.contains("scl") ? ListEngine.of(8, watched) : watched;
    Supplier<Decoder> decoders = spec.scheme().plan(engine, spec.link().settings());
    Job[] jobs = new Job[FRAMES];
    for (int i = 0; i < FRAMES; i++) {
      double ebN0Db = i % 4 == 0 ? -4 : 2;
      jobs[i] = new Job().input(new NoisyFrames(spec.scheme(), ebN0Db, i).next().llrs(), 0);
    }
    decoders.get().decode(jobs, FRAMES, supervisor);
    return List.of(jobs);
  }
}
