package org.polarflip.decode;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.vector.VectorEngine;
import org.polarflip.testing.Jobs;
import org.polarflip.testing.NoisyFrames;
import org.polarflip.testing.WatchedEngine;

/** No pass starts that cannot end in time. Time passes only as the tests say. */
public class PassTimerTest {
  private static final Scheme SCHEME = Scheme.of(PolarCode.builder(256, 128).build());
  private static final float[] HOPELESS = strongButNoCodeWord();
  private static final long AMPLE = 1_000_000;

  private final Countdown time = new Countdown();
  private final PassTimer timer = new PassTimer();
  private final List<Integer> lists = new ArrayList<>();

  private static final class Countdown implements Supervisor {
    long left;
    long stepOfEachLook;

    @Override
    public boolean mayContinue(Job job) {
      return left > 0;
    }

    @Override
    public long nanosLeft() {
      left -= stepOfEachLook;
      return left;
    }
  }

  private static float[] strongButNoCodeWord() {
    Random random = new Random(1);
    float[] frame = new float[SCHEME.frameLength()];
    for (int i = 0; i < frame.length; i++) {
      frame[i] = (random.nextBoolean() ? 1 : -1) + 0.3f * (float) random.nextGaussian();
    }
    return frame;
  }

  private void measure(long nanos) {
    assertTrue(startsWith(AMPLE));
    time.left -= nanos;
    timer.stop(time);
  }

  private boolean startsWith(long left) {
    time.left = left;
    return timer.tryStart(time);
  }

  @Test
  void aPassNeedsItsMeasuredTimeAndAMargin() {
    assertFalse(startsWith(0));
    measure(100);
    assertTrue(startsWith(126));
    assertFalse(startsWith(125));
  }

  @Test
  void onePauseOfTheThreadIsNotHeldAgainstLaterPasses() {
    measure(100);
    measure(50_000);
    assertTrue(startsWith(200));
  }

  @Test
  void aRefusedPassIsTriedAgainInALaterBatchButNotInTheSame() {
    measure(1000);
    assertTrue(IntStream.range(0, 100).noneMatch(frame -> startsWith(500 - frame)));
    assertTrue(IntStream.range(0, 20).anyMatch(batch -> startsWith(500)));
  }

  /** A list takes a nanosecond for each path, and every other job 10. */
  private Engine engineThatTakesTime() {
    return new WatchedEngine(
        VectorEngine.scalar(),
        (job, supervisor) -> {
          time.left -= job.request().listPaths() > 0 ? job.request().listPaths() : 10;
          if (job.request().listPaths() > 0) {
            lists.add(job.request().listPaths());
          }
        });
  }

  private Job decode(Decoder decoder, float[] frame, long deadline) {
    lists.clear();
    time.left = deadline;
    Job job = new Job().input(frame, 0);
    decoder.decode(new Job[] {job}, 1, time);
    return job;
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "list | 1000 | [32, 256] | CRC_FAILED",
        "list |  300 | [32, 128] | DEADLINE",
        "list |   45 | []        | DEADLINE",
        "slip |  300 | []        | DEADLINE"
      })
  void rescueTakesAShorterListOrStops(String stages, long deadline, String run, Status status) {
    DecoderSettings settings = DecoderSettings.defaults().withAttempts(400).withRescue(stages);
    Decoder decoder = SCHEME.plan(engineThatTakesTime(), settings).get();
    assertEquals(Status.CRC_FAILED, decode(decoder, HOPELESS, AMPLE).status());

    assertEquals(status, decode(decoder, HOPELESS, deadline).status());
    assertEquals(run, lists.toString());
    assertTrue(time.left > 0);
  }

  @Test
  void theListDecoderDoesSoToo() {
    Decoder decoder =
        SCHEME.plan(ListEngine.of(128, engineThatTakesTime()), DecoderSettings.defaults()).get();
    assertEquals(Status.CRC_FAILED, decode(decoder, HOPELESS, AMPLE).status());

    assertEquals(Status.DEADLINE, decode(decoder, HOPELESS, 100).status());
    assertEquals(List.of(64), lists);
  }

  @Test
  void flipsStopBeforeTheDeadline() {
    time.stepOfEachLook = 10;
    for (Engine engine : List.of(VectorEngine.scalar(), ReferenceEngine.minSum())) {
      Decoder decoder = engine.plan(SCHEME.code(), DecoderSettings.defaults()).get();
      Job job = decode(decoder, HOPELESS, 121);
      assertEquals(Status.DEADLINE, job.status());
      assertTrue(job.extraAttempts() > 0 && time.left > 0);
    }
  }

  @Test
  void aListOfUnknownLengthBreaksOffAtTheDeadlineAndLeavesNoTrace() {
    NoisyFrames.Frame frame = new NoisyFrames(SCHEME, 4, 1).next();
    Decoder decoder = VectorEngine.best().plan(SCHEME.code(), DecoderSettings.defaults()).get();
    Job[] job = {Jobs.withList(new Job().input(frame.llrs(), 0), 32, 8)};
    time.stepOfEachLook = 1;
    for (int deadline = 1; deadline < 4; deadline++) {
      time.left = deadline;
      decoder.decode(job, 1, time);
      assertEquals(Status.DEADLINE, job[0].status());
      assertEquals(0, time.left);

      decoder.decode(job, 1, Supervisor.NONE);
      assertArrayEquals(frame.payload(), job[0].payload());
    }
  }
}
