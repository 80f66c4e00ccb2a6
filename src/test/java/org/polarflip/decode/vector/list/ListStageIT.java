package org.polarflip.decode.vector.list;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.polarflip.code.Construction;
import org.polarflip.code.Crc;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.CrcMasks;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.Engine;
import org.polarflip.decode.Job;
import org.polarflip.decode.ListEngine;
import org.polarflip.decode.RescuedBy;
import org.polarflip.decode.Scheme;
import org.polarflip.decode.Status;
import org.polarflip.decode.Supervisor;
import org.polarflip.decode.vector.VectorEngine;
import org.polarflip.testing.Jobs;
import org.polarflip.testing.NoisyFrames;
import org.polarflip.testing.OnVectors;

/** Mostly on the scalar kernels, which give the same results and need no long warm-up. */
@OnVectors
class ListStageIT {
  private static final Engine SCALAR = VectorEngine.scalar();
  private static final DecoderSettings SETTINGS = DecoderSettings.defaults().withGuard(false);

  private static Job decode(Decoder decoder, Job job) {
    decoder.decode(new Job[] {job}, 1, Supervisor.NONE);
    return job;
  }

  @Test
  void everyCodeWordCheckedAgainstTheCrcIsAnAttempt() {
    PolarCode code = PolarCode.builder(128, 64).build();
    Decoder decoder = SCALAR.plan(code, SETTINGS).get();
    NoisyFrames frames = new NoisyFrames(Scheme.of(code), 2, 1);
    int later = 0;
    for (int i = 0; i < 100; i++) {
      NoisyFrames.Frame frame = frames.next();
      Job job = decode(decoder, Jobs.withList(new Job().input(frame.llrs(), 0), 40, 40));
      int rank = job.extraAttempts();
      if (job.status() == Status.OK && rank > 1) {
        later++;
        assertArrayEquals(frame.payload(), decode(decoder, Jobs.withList(job, 40, rank)).payload());
        assertEquals(RescuedBy.LIST, job.rescuedBy());
        assertEquals(Status.CRC_FAILED, decode(decoder, job.limits(rank - 1, 1)).status());
        assertEquals(rank - 1, job.extraAttempts());
        // Under a mask that lets every word pass, the likeliest wins.
        job.request().crcMasks(CrcMasks.anyOnLast(16));
        assertEquals(Status.OK, decode(decoder, job).status());
        assertEquals(1, job.extraAttempts());
      } else {
        assertEquals(job.status() == Status.OK ? 1 : 40, rank);
      }
    }
    assertTrue(later > 20, later + " frames");
  }

  /**
   * The last rows are a low rate, soft bits of a few levels, and a code in which paths fall far.
   */
  @ParameterizedTest
  @CsvSource({
    "128,64,16,2,1e-3,1000",
    "512,16,8,2,1e-3,600",
    "256,128,8,1.75,3,600",
    "8192,4096,8,0.9,1e-3,40"
  })
  void losesAboutAsManyFramesAsTheExactList(
      int length, int payloadBits, int size, double ebN0Db, float step, int count) {
    PolarCode code =
        PolarCode.builder(length, payloadBits).construction(Construction.GA, ebN0Db).build();
    // A wrong scale is nothing to a list.
    Decoder lanes = ListEngine.of(size, SCALAR).plan(code, SETTINGS.withLlrScale(50)).get();
    Decoder exact = ListEngine.exact(size, SCALAR).plan(code, SETTINGS).get();
    NoisyFrames frames = new NoisyFrames(Scheme.of(code), ebN0Db, 2);
    int lost = 0;
    int lostByExact = 0;
    for (int i = 0; i < count; i++) {
      NoisyFrames.Frame frame = frames.next();
      float[] llrs = frame.llrs();
      for (int j = 0; j < length; j++) {
        llrs[j] = Math.round(llrs[j] / step);
      }
      lost += Arrays.equals(frame.payload(), lanes.decode(llrs).payload()) ? 0 : 1;
      lostByExact += Arrays.equals(frame.payload(), exact.decode(llrs).payload()) ? 0 : 1;
    }
    assertTrue(
        lostByExact >= 5 && lost <= 1.07 * lostByExact + 2, lost + " against " + lostByExact);
  }

  @ParameterizedTest
  @CsvSource({"8,4", "16,8"})
  void theShortestCodesDecodeAlikeInVectors(int length, int payloadBits) {
    PolarCode code = PolarCode.builder(length, payloadBits).crc(Crc.NONE).build();
    NoisyFrames frames = new NoisyFrames(Scheme.of(code), 7, 3);
    Job[] jobs = new Job[80];
    byte[][] sent = new byte[jobs.length][];
    for (int i = 0; i < jobs.length; i++) {
      NoisyFrames.Frame frame = frames.next();
      sent[i] = frame.payload();
      jobs[i] = Jobs.withList(new Job().input(frame.llrs(), 0), i % 10 == 0 ? 40 : 0, 40);
    }
    for (Engine engine : new Engine[] {SCALAR, VectorEngine.best()}) {
      engine.plan(code, SETTINGS).get().decode(jobs, jobs.length, Supervisor.NONE);
      assertArrayEquals(sent, Arrays.stream(jobs).map(Job::payload).toArray());
    }
  }

  @Test
  void flipsAndTheListReachTheEndOfTheLongestCode() {
    int length = 65536;
    int payloadBits = 43040;
    PolarCode code = PolarCode.builder(length, payloadBits).crc(Crc.parse("crc32")).build();
    NoisyFrames.Frame frame = new NoisyFrames(Scheme.of(code), 30, 4).next();
    float[] llrs = frame.llrs();
    // Of the code bits that tell one late information bit, all are erased but a weak wrong one.
    int late =
        Arrays.stream(code.infoPositions())
            .skip(33000)
            .boxed()
            .min((a, b) -> Integer.bitCount(a) - Integer.bitCount(b))
            .orElseThrow();
    for (int i = 0; i < length; i++) {
      llrs[i] *= (i & ~late) != 0 ? 1 : i == 0 ? -0.2f : 0;
    }
    Decoder decoder = SCALAR.plan(code, SETTINGS.withAttempts(7)).get();
    Job flipped = decoder.decode(llrs);
    assertArrayEquals(frame.payload(), flipped.payload());
    assertEquals(late, flipped.flips()[0]);
    Job listed = decode(decoder, Jobs.withList(new Job().input(llrs, 0), 8, 8));
    assertArrayEquals(frame.payload(), listed.payload());
    assertEquals(2, listed.extraAttempts());
  }
}
