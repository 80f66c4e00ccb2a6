package org.polarflip.receiver.stats;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.polarflip.decode.ReferenceEngine;
import org.polarflip.decode.Status;
import org.polarflip.frame.FrameIntake;
import org.polarflip.frame.SoftFrame;
import org.polarflip.link.LinkSpec;
import org.polarflip.receiver.Budget;
import org.polarflip.receiver.Counter;
import org.polarflip.receiver.Fixtures;
import org.polarflip.receiver.FrameSource;
import org.polarflip.receiver.Link;
import org.polarflip.receiver.Receiver;
import org.polarflip.receiver.Statistics;
import org.polarflip.receiver.Statistics.Input;

class DiagnosisTest {
  private final List<String> log = new ArrayList<>();
  private final Random random = new Random(1);

  @ParameterizedTest
  @CsvSource({
    // N, CRC, Eb/N0, what happens to the frames
    "1024, crc16,   0, nothing,  WEAK_SIGNAL",
    "1024, crc16, 2.5, inverted, WRONG_SETTINGS",
    " 256, crc16,   0, nothing,  WEAK_SIGNAL",
    " 256, crc16, 3.5, inverted, WRONG_SETTINGS",
    " 256, crc16,   6, bursts,   WRONG_SETTINGS",
    " 256, crc16, -30, nothing,  NOISE_ONLY",
    " 256, crc16,   3, complex,  COMPLEX_INPUT",
    " 256, crc16,   8, turned,   COMPLEX_INPUT",
    " 256, crc16,   0, 16qam,    WRONG_SETTINGS",
    " 256, crc16,   0, late16qam, WRONG_SETTINGS",
    " 256, crc16,  -2, sliced,   SLICED_INPUT",
    " 256, crc16,  10, bytes,    ONE_SIDED_INPUT",
    " 256, crc8,    0, pattern,  IDLE_INPUT",
    " 256, crc16,   0, pattern,  IDLE_INPUT",
    " 256, crc16,   0, tone,     IDLE_INPUT",
    " 256, ccitt,   0, offset,   IDLE_INPUT"
  })
  void theLogNamesTheCause(int length, String crc, double ebN0Db, String fate, Diagnosis expected)
      throws IOException {
    LinkSpec spec =
        LinkSpec.ofPreset("paper").with("N", length).with("K", length / 2).with("crc", crc);
    Link link =
        new Link("", spec.scheme(), Fixtures.SETTINGS.withGuard(true), ReferenceEngine.minSum());
    List<SoftFrame> frames = new ArrayList<>();
    for (SoftFrame sent : Fixtures.frames(spec.scheme(), ebN0Db, 24, 1)) {
      frames.add(new SoftFrame(changed(sent.values(), fate)));
      if (fate.equals("bursts")) {
        frames.addAll(Fixtures.frames(spec.scheme(), -30, 3, frames.size()));
      }
    }
    Receiver.builder(link).log(log::add).build().run(Fixtures.source(frames, 8), results -> {});
    assertEquals(expected.text(), log.get(log.size() - 1));
  }

  /** With no CRC, a list follows SC in every frame, which is no sign of a weak link. */
  @Test
  void aStrongSignalWithNoCrcIsNotAtItsLimit() throws IOException {
    LinkSpec spec = LinkSpec.ofPreset("paper").with("N", 128).with("K", 64).with("crc", "none");
    Statistics totals =
        Receiver.builder(spec.link())
            .build()
            .run(Fixtures.source(Fixtures.frames(spec.scheme(), 9, 24, 1), 8), results -> {});
    assertEquals(24, totals.count(Counter.EXTRA_ATTEMPTS));
    assertEquals(Diagnosis.DECODING, Diagnosis.ofRun(totals));
  }

  private float[] changed(float[] sent, String fate) {
    if (fate.endsWith("16qam")) {
      return demapped(sent.length, fate.startsWith("late") ? 1 : 0);
    }
    float[] values = new float[sent.length];
    for (int i = 0; i < values.length; i++) {
      double noise = random.nextGaussian();
      values[i] =
          (float)
              switch (fate) {
                case "inverted", "bursts" -> -sent[i];
                case "complex" -> i % 2 == 0 ? sent[i / 2] : 2.8 * noise;
                case "turned" -> sent[i / 2] * (i % 2 == 0 ? 0.9 : 0.4) + noise;
                case "sliced" -> Math.signum(sent[i]);
                case "bytes" -> 128 - sent[i];
                case "pattern" -> (i % 3 == 0 ? -1 : 1) + 0.3 * noise;
                case "tone" -> Math.sin(0.37 * i) + 0.1 * noise;
                case "offset" -> 2 + noise;
                default -> sent[i];
              };
    }
    return values;
  }

  /**
   * A clean 16-QAM signal's soft bits: for each axis its sign, and whether it is an inner point.
   */
  private float[] demapped(int length, int offset) {
    float[] values = new float[length];
    for (int i = 0; i < length; i += 2) {
      float axis = 2 * random.nextInt(4) - 3 + 0.1f * (float) random.nextGaussian();
      values[i + offset] = axis;
      values[(i + offset + 1) % length] = 2 - Math.abs(axis);
    }
    return values;
  }

  @ParameterizedTest
  @CsvSource({
    // ok, of those rescued, strong and failed
    " 1,  1, 29, WRONG_SETTINGS",
    " 1,  0, 29, WEAK_SIGNAL",
    "12, 12, 18, WEAK_SIGNAL"
  })
  void aFewPassesByChanceDoNotHideAWrongSetting(
      long ok, long rescued, long failed, Diagnosis expected) {
    Map<Enum<?>, Long> counts =
        Map.of(
            Status.OK, ok,
            Status.CRC_FAILED, failed,
            Counter.FRAMES_RESCUED, rescued,
            Counter.FRAMES_STRONG_FAILED, failed);
    assertEquals(
        expected,
        Diagnosis.of(
            Input.CONNECTED,
            status -> counts.getOrDefault(status, 0L),
            counter -> counts.getOrDefault(counter, 0L)));
  }

  @ParameterizedTest
  @CsvSource({
    // the source is unused, the run is stopped, frames are missed
    "false, false, true",
    "true,  false, false",
    "false, true,  false"
  })
  void framesAreMissedOnlyInInputThatWasRead(boolean unused, boolean stopped, boolean missed)
      throws IOException {
    Receiver receiver = Receiver.builder(Fixtures.LINK).log(log::add).build();
    if (stopped) {
      receiver.stop();
    }
    FrameSource empty =
        new FrameSource() {
          @Override
          public boolean poll(FrameIntake intake) {
            return false;
          }

          @Override
          public boolean isUnused() {
            return unused;
          }
        };
    receiver.run(empty, results -> {});
    assertEquals(missed ? List.of(Diagnosis.NO_INPUT.text()) : List.of(), log);
  }

  @Test
  void aMissingSenderIsReportedOnceAfterThreeSecondsAndSoIsItsArrival() {
    DiagnosisLog diagnosisLog = new DiagnosisLog(log::add, at(0, Input.UNKNOWN, 0));
    for (int second = 1; second <= 9; second++) {
      diagnosisLog.update(at(second, Input.WAITING, 0));
      assertEquals(second < 3 ? List.of() : List.of(Diagnosis.NO_SENDER.text()), log);
    }
    // Then frames for ten seconds, and a pause.
    for (int second = 10; second <= 40; second++) {
      diagnosisLog.update(at(second, Input.CONNECTED, Math.min(20, second)));
    }
    assertEquals(List.of(Diagnosis.NO_SENDER.text(), Diagnosis.DECODING.text()), log);
  }

  private static Statistics at(int second, Input input, long ok) {
    long[] statuses = new long[Status.values().length];
    long[] counters = new long[Counter.values().length];
    statuses[Status.OK.ordinal()] = ok;
    counters[Counter.FRAMES_IN.ordinal()] = ok;
    Budget budget = new Budget(0, 1, Duration.ZERO);
    return new Statistics(
        statuses,
        counters,
        new long[1],
        input,
        new Statistics.Period(
            Optional.empty(), OptionalDouble.empty(), OptionalDouble.empty(), List.of(), List.of()),
        new Statistics.State(
            "",
            List.of(),
            "",
            1,
            0,
            1,
            budget,
            Duration.ofSeconds(second),
            DiagnosisLog.PERIOD,
            false));
  }
}
