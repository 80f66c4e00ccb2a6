package org.polarflip.decode;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.polarflip.code.Crc;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.vector.VectorEngine;
import org.polarflip.testing.NoisyFrames;
import org.polarflip.testing.OnVectors;
import org.polarflip.testing.Trial;

/** What holds for every engine. */
@OnVectors
class EngineContractIT {
  private static final PolarCode CODE = PolarCode.builder(256, 128).build();
  private static final DecoderSettings DEFAULTS = DecoderSettings.defaults();

  static List<Engine> engines() {
    return List.of(ReferenceEngine.minSum(), VectorEngine.best());
  }

  @ParameterizedTest
  @MethodSource("engines")
  void everyLengthAndExtremeRateDecodes(Engine engine) {
    for (int length = 32; length <= 32768; length *= 4) {
      for (int payloadBits : new int[] {1, length / 2 - 3, length - 16}) {
        PolarCode code =
            PolarCode.builder(length, payloadBits)
                .systematic(length == 128)
                .bitReversed(length > 500)
                .build();
        NoisyFrames.Frame frame =
            new NoisyFrames(Scheme.of(code), payloadBits == 1 ? 18 : 12, 1).next();
        assertArrayEquals(
            frame.payload(),
            engine.plan(code, DEFAULTS).get().decode(frame.llrs()).payload(),
            code.toString());
      }
    }
  }

  @ParameterizedTest
  @MethodSource("engines")
  void nanIsAnErasureAndInfinityIsClamped(Engine engine) {
    for (DecoderSettings settings : List.of(DEFAULTS, DEFAULTS.withLlrScale(1))) {
      NoisyFrames.Frame frame = frame(5);
      float[] llrs = frame.llrs();
      Arrays.fill(llrs, 10, 17, Float.NaN);
      llrs[40] *= Float.POSITIVE_INFINITY;
      llrs[41] *= Float.POSITIVE_INFINITY;
      llrs[42] *= 1e30f;
      float[] before = llrs.clone();
      Job job = engine.plan(CODE, settings).get().decode(llrs);
      assertArrayEquals(frame.payload(), job.payload());
      assertEquals(List.of(7, 2), List.of(job.nanValues(), job.infiniteValues()));
      assertArrayEquals(before, llrs);
    }
  }

  @ParameterizedTest
  @MethodSource("engines")
  void anyScaleThatFloatsHoldDecodes(Engine engine) {
    Decoder decoder = engine.plan(CODE, DEFAULTS).get();
    NoisyFrames.Frame frame = frame(5);
    for (double scale :
        new double[] {1e-41, 1e-25, 1e-13, 1e17, 1e25, 1e36, Double.POSITIVE_INFINITY}) {
      Job job = decoder.decode(Trial.each(llr -> llr * scale).apply(frame.llrs().clone()));
      assertArrayEquals(frame.payload(), job.payload(), "scale " + scale);
    }
  }

  @ParameterizedTest
  @MethodSource("engines")
  void invertedFramesDecodeOnlyWhenAskedFor(Engine engine) {
    for (boolean systematic : new boolean[] {false, true}) {
      PolarCode code =
          PolarCode.builder(256, 125).crc(Crc.parse("ccitt")).systematic(systematic).build();
      NoisyFrames.Frame frame = new NoisyFrames(Scheme.of(code), 5, 2).next();
      float[] inverted = Trial.each(llr -> -llr).apply(frame.llrs().clone());
      Decoder either = engine.plan(code, DEFAULTS.withEitherPolarity(true)).get();
      for (float[] input : List.of(frame.llrs(), inverted)) {
        Job job = either.decode(input);
        assertArrayEquals(frame.payload(), job.payload());
        assertEquals(input == inverted, job.inverted());
      }
      assertEquals(0, engine.plan(code, DEFAULTS).get().decode(inverted).payload().length);
    }
  }

  @ParameterizedTest
  @MethodSource("engines")
  void theFitIsMeasuredAgainstTheWordSent(Engine engine) {
    PolarCode code = PolarCode.builder(4096, 2048).build();
    NoisyFrames.Frame frame = new NoisyFrames(Scheme.of(code), 3, 3).next();
    float[] sent = new float[4096];
    Scheme.of(code).newEncoder().encode(frame.payload(), sent);
    long wrong = IntStream.range(0, 4096).filter(i -> sent[i] * frame.llrs()[i] < 0).count();
    Job job = engine.plan(code, DEFAULTS).get().decode(frame.llrs());
    // Values that round to 0 disagree with nothing.
    assertEquals(0.95 * wrong, job.correctedBits(), 0.05 * wrong);
    assertEquals(0, job.esN0Db(), 0.4);
    assertTrue(job.result().looksLikeSignal());
  }

  @ParameterizedTest
  @MethodSource("engines")
  void theSupervisorStopsFlipsButNotTheFirstPassAndHearsOfEachJobOnce(Engine engine) {
    NoisyFrames source = new NoisyFrames(Scheme.of(CODE), 2, 4);
    Job[] jobs =
        IntStream.range(0, 300)
            .mapToObj(i -> new Job().input(source.next().llrs(), 0).tag(i))
            .toArray(Job[]::new);
    List<Integer> finished = new ArrayList<>();
    engine
        .plan(CODE, DEFAULTS)
        .get()
        .decode(
            jobs,
            jobs.length,
            new Supervisor() {
              @Override
              public boolean mayContinue(Job job) {
                return false;
              }

              @Override
              public void finished(Job job) {
                finished.add(job.tag());
              }
            });
    assertEquals(IntStream.range(0, 300).boxed().toList(), finished.stream().sorted().toList());
    assertEquals(
        Set.of(Status.OK, Status.DEADLINE),
        Set.copyOf(Arrays.stream(jobs).map(Job::status).toList()));
    assertEquals(0, Arrays.stream(jobs).mapToInt(Job::extraAttempts).sum());
  }

  @ParameterizedTest
  @MethodSource("engines")
  void aJobLowersTheBudgetButCannotRaiseIt(Engine engine) {
    Decoder decoder = engine.plan(CODE, DEFAULTS.withGuard(false)).get();
    float[] hopeless = frame(-6).llrs();
    Job[] jobs = {
      new Job().input(hopeless, 0).limits(7, 9), new Job().input(hopeless, 0).limits(900, 9)
    };
    decoder.decode(jobs, 2, Supervisor.NONE);
    assertEquals(List.of(7, 50), List.of(jobs[0].extraAttempts(), jobs[1].extraAttempts()));
    assertThrows(IllegalArgumentException.class, () -> decoder.decode(new float[255]));
  }

  private static NoisyFrames.Frame frame(double ebN0Db) {
    return new NoisyFrames(Scheme.of(CODE), ebN0Db, 5).next();
  }
}
