package org.polarflip.decode.reference;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.polarflip.BadInputException;
import org.polarflip.code.Bits;
import org.polarflip.code.Crc;
import org.polarflip.code.ParityBit;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.Job;
import org.polarflip.decode.ListEngine;
import org.polarflip.decode.ReferenceEngine;
import org.polarflip.decode.Scheme;
import org.polarflip.decode.Status;
import org.polarflip.decode.Supervisor;
import org.polarflip.decode.vector.VectorEngine;
import org.polarflip.testing.NoisyFrames;
import org.polarflip.testing.OnVectors;

@OnVectors
class ListEngineIT {
  private static final PolarCode CODE = PolarCode.builder(256, 128).build();
  private static final DecoderSettings DEFAULTS = DecoderSettings.defaults();

  private static Decoder decoder(PolarCode code, int listSize, DecoderSettings settings) {
    return ListEngine.of(listSize, VectorEngine.scalar()).plan(code, settings).get();
  }

  @ParameterizedTest
  @CsvSource({
    "32,4,32",
    "32,16,3",
    "64,21,8",
    "128,64,1",
    "128,100,16",
    "256,236,4",
    "256,2,4",
    "64,30,100"
  })
  void keepsTheSamePathsAsBitByBitDecoding(int length, int payloadBits, int listSize) {
    assertSamePaths(PolarCode.builder(length, payloadBits).build(), listSize);
  }

  @Test
  void worksOutParityBitsForEachPath() {
    int[] positions = PolarCode.builder(64, 14).build().infoPositions();
    List<ParityBit> parityBits =
        List.of(
            new ParityBit(positions[9], List.of(positions[0], positions[4], positions[8])),
            new ParityBit(positions[20], List.of(positions[1], positions[15])));
    int[] others =
        Arrays.stream(positions).filter(i -> i != positions[9] && i != positions[20]).toArray();
    assertSamePaths(
        PolarCode.builder(64, 12).infoPositions(others).parityBits(parityBits).build(), 8);
  }

  private static void assertSamePaths(PolarCode code, int listSize) {
    SplittableRandom random = new SplittableRandom(code.length() + listSize);
    ListSearch search = new ListSearch(code, listSize);
    long[] codeWord = new long[Bits.longsFor(code.length())];
    for (int frame = 0; frame < 10; frame++) {
      int[] llrs = random.ints(code.length(), -2_000_000, 4_000_000).toArray();
      List<long[]> expected =
          PlainListDecoder.codeWords(
              code, listSize, Arrays.stream(llrs).asDoubleStream().toArray());
      assertEquals(expected.size(), search.run(llrs));
      for (long[] next : expected) {
        search.takeBest(codeWord);
        assertArrayEquals(next, codeWord);
      }
    }
  }

  @Test
  void trustingScsCrcLosesNoFrameThatTheListAloneDecodes() {
    NoisyFrames frames = new NoisyFrames(Scheme.of(CODE), 2, 1);
    Decoder decoder =
        ListEngine.exact(8, VectorEngine.scalar()).plan(CODE, DEFAULTS.withGuard(false)).get();
    ListSearch search = new ListSearch(CODE, 8);
    int[] extraAttempts = new int[2];
    for (int i = 0; i < 1500; i++) {
      NoisyFrames.Frame frame = frames.next();
      Job job = decoder.decode(frame.llrs());
      extraAttempts[job.extraAttempts()]++;
      if (Arrays.equals(frame.payload(), listAlone(search, frame.llrs()))) {
        assertArrayEquals(frame.payload(), job.payload());
      }
    }
    assertTrue(extraAttempts[0] > 300 && extraAttempts[1] > 300, Arrays.toString(extraAttempts));
  }

  private static byte[] listAlone(ListSearch search, float[] llrs) {
    long[] codeWord = new long[4];
    byte[] payload = new byte[16];
    int[] rounded = IntStream.range(0, 256).map(i -> Math.round(llrs[i] * 4096)).toArray();
    for (int left = search.run(rounded); left > 0; left--) {
      search.takeBest(codeWord);
      if (CODE.messageMap().syndrome(codeWord) == 0) {
        CODE.messageMap().extract(codeWord, payload);
        break;
      }
    }
    return payload;
  }

  @Test
  void withoutACrcTheLikeliestPathWins() {
    PolarCode code = PolarCode.builder(128, 64).crc(Crc.NONE).build();
    NoisyFrames frames = new NoisyFrames(Scheme.of(code), 1.5, 2);
    Decoder list = decoder(code, 8, DEFAULTS.withGuard(false));
    Decoder sc = decoder(code, 8, DEFAULTS.withGuard(false).withAttempts(0));
    int gain = 0;
    for (int i = 0; i < 1000; i++) {
      NoisyFrames.Frame frame = frames.next();
      gain += Arrays.equals(frame.payload(), list.decode(frame.llrs()).payload()) ? 1 : 0;
      gain -= Arrays.equals(frame.payload(), sc.decode(frame.llrs()).payload()) ? 1 : 0;
    }
    assertTrue(gain > 50, "gain " + gain);
  }

  @Test
  void takesAnyScaleConventionAndPolarity() {
    PolarCode code =
        PolarCode.builder(256, 128).systematic(true).bitReversed(true).positiveIsOne(true).build();
    NoisyFrames frames = new NoisyFrames(Scheme.of(code), 2.5, 3);
    Decoder decoder = decoder(code, 16, DEFAULTS.withEitherPolarity(true));
    int rescued = 0;
    for (int i = 0; i < 200; i++) {
      NoisyFrames.Frame frame = frames.next();
      float[] llrs = frame.llrs();
      for (int j = 0; j < llrs.length; j++) {
        llrs[j] *= -1e-9f;
      }
      llrs[i] = Float.NaN;
      Job job = decoder.decode(llrs);
      if (job.status() == Status.OK) {
        assertArrayEquals(frame.payload(), job.payload());
        assertTrue(job.inverted());
        assertEquals(1, job.nanValues());
        rescued += job.extraAttempts();
      }
    }
    assertTrue(rescued > 15, "rescued " + rescued);
  }

  @Test
  void silenceIsNoSignal() {
    assertEquals(Status.NO_SIGNAL, decoder(CODE, 4, DEFAULTS).decode(new float[256]).status());
  }

  @Test
  void aDeadlineLeavesPlainScAndEveryJobFinishesOnce() {
    NoisyFrames frames = new NoisyFrames(Scheme.of(CODE), 2, 4);
    Job[] jobs = new Job[100];
    Arrays.setAll(jobs, i -> new Job().input(frames.next().llrs(), 0).tag(i));
    List<Integer> finished = new ArrayList<>();
    Supervisor late =
        new Supervisor() {
          @Override
          public boolean mayContinue(Job job) {
            return false;
          }

          @Override
          public void finished(Job job) {
            finished.add(job.tag());
          }
        };
    decoder(CODE, 4, DEFAULTS.withGuard(false)).decode(jobs, jobs.length, late);
    assertEquals(IntStream.range(0, 100).boxed().toList(), finished.stream().sorted().toList());
    assertEquals(
        List.of(Status.OK, Status.DEADLINE),
        Arrays.stream(jobs).map(Job::status).distinct().sorted().toList());
    assertEquals(0, Arrays.stream(jobs).mapToInt(Job::extraAttempts).sum());
  }

  @Test
  void refusesAListSizeOutOfRange() {
    assertThrows(BadInputException.class, () -> ListEngine.of(0, ReferenceEngine.minSum()));
    assertThrows(BadInputException.class, () -> ListEngine.of(257, ReferenceEngine.minSum()));
  }
}
