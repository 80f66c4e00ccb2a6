package org.polarflip.receiver.warmup;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.Engine;
import org.polarflip.decode.Scheme;
import org.polarflip.decode.vector.VectorEngine;
import org.polarflip.frame.FrameTester;
import org.polarflip.frame.Framer;
import org.polarflip.receiver.Fixtures;
import org.polarflip.receiver.Link;
import org.polarflip.receiver.Receiver;
import org.polarflip.testing.WatchedEngine;

class WarmUpTest {
  private static final long MILLI = 1_000_000;

  private final AtomicLong clock = new AtomicLong();
  private final List<String> log = new ArrayList<>();

  /** When a warm-up ends, given the JIT's total time at each moment; both in milliseconds. */
  private long endMillis(LongUnaryOperator compilerMillis) {
    WarmUp.Settling settling =
        new WarmUp.Settling(clock::get, () -> compilerMillis.applyAsLong(clock.get() / MILLI));
    while (!settling.isOver()) {
      clock.addAndGet(10 * MILLI);
    }
    return clock.get() / MILLI;
  }

  @ParameterizedTest
  @CsvSource({"0", "3000", "10000", "100000"})
  void itEndsSoonAfterTheCompilerHoweverSlowTheMachine(long busyMillis) {
    long end = endMillis(now -> Math.min(now, busyMillis) + now / 20);

    assertTrue(end >= busyMillis && end <= busyMillis * 1.3 + 1400, end + " ms");
  }

  @Test
  void aLongCompilationThatIsNotYetCountedDoesNotEndIt() {
    long end = endMillis(now -> now > 40_000 && now < 43_000 ? 40_000 : Math.min(now, 60_000));

    assertTrue(end >= 60_000, end + " ms");
  }

  @Test
  void itSearchesForTheBoundaryToo() throws IOException {
    Receiver receiver = Receiver.builder(Fixtures.LINK).log(log::add).build();
    AtomicBoolean searched = new AtomicBoolean();
    FrameTester failing =
        new FrameTester() {
          @Override
          public int frameLength() {
            return Fixtures.SMALL.frameLength();
          }

          @Override
          public double checkBits() {
            return 16;
          }

          @Override
          public void test(float[] values, int[] offsets, int count, Verdict[] verdicts) {
            Arrays.fill(verdicts, 0, count, Verdict.FAIL);
            if (count > 1) {
              searched.set(true);
              receiver.stop();
            }
          }
        };
    receiver.warmUp(results -> {}, Framer.searching(failing), Duration.ofMinutes(1));

    assertTrue(searched.get());
  }

  @Test
  void itSaysWhenItsTimeWasTooShort() throws IOException {
    Receiver.builder(Fixtures.LINK).log(log::add).build().warmUp(results -> {}, Duration.ZERO);

    assertEquals(1, log.size());
    assertTrue(log.get(0).contains("still compiling"), log::toString);
  }

  @ParameterizedTest
  @CsvSource({"auto, 20, true", "auto, 40, false", "auto, 0, false", "off, 20, false"})
  void aDeadlineWithNoRoomForAListOf30MillisecondsGetsAWarning(
      String rescue, int deadlineMillis, boolean warns) throws IOException {
    Engine slowLists =
        new WatchedEngine(
            VectorEngine.scalar(),
            (job, supervisor) -> clock.addAndGet(job.request().listPaths() > 0 ? 30 * MILLI : 0));
    Scheme scheme = Scheme.of(PolarCode.builder(512, 256).build());
    Link link = new Link("", scheme, DecoderSettings.defaults().withRescue(rescue), slowLists);
    Receiver.builder(link)
        .deadline(Duration.ofMillis(deadlineMillis))
        .clock(clock::get)
        .log(log::add)
        .build()
        .warmUp(results -> {}, Duration.ZERO);

    assertEquals(warns, log.stream().anyMatch(line -> line.startsWith("warning")), log::toString);
  }
}
