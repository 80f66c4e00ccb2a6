package org.polarflip.decode.vector;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.Engine;
import org.polarflip.decode.Job;
import org.polarflip.decode.Scheme;
import org.polarflip.decode.Supervisor;
import org.polarflip.decode.guard.Calibration;
import org.polarflip.decode.guard.OperatingPoint;
import org.polarflip.decode.vector.kernel.ScalarKernels;
import org.polarflip.decode.vector.kernel.SimdKernels;
import org.polarflip.decode.vector.sc.DecodePlan;
import org.polarflip.testing.NoisyFrames;
import org.polarflip.testing.OnVectors;

/** A frame's result depends on its input and the settings alone. */
@OnVectors
class SameResultsIT {
  private static final int FRAMES = 70;

  @Test
  void theDefaultEngineRunsOnVectors() {
    assertTrue(
        VectorEngine.best().description().endsWith("-bit vectors"),
        VectorEngine.best().description());
  }

  @Test
  void batchLanesAndInstructionSetChangeNothing() {
    Random random = new Random(2);
    int rescued = 0;
    for (int round = 0; round < 40; round++) {
      PolarCode code = RandomCodes.next(random, 9);
      DecoderSettings settings =
          DecoderSettings.defaults()
              .withAttempts(List.of(0, 3, 20, 150).get(random.nextInt(4)))
              .withMaxOrder(List.of(1, 2, DecoderSettings.ANY_ORDER).get(random.nextInt(3)))
              .withEitherPolarity(random.nextBoolean())
              .withGuard(random.nextBoolean());
      if (random.nextInt(4) == 0) {
        settings = settings.withAlpha(Double.POSITIVE_INFINITY);
      }
      Job[] jobs = jobs(code, random);
      // In scalar code, attempts run strictly one after another.
      List<String> expected = results(VectorEngine.scalar().plan(code, settings).get(), jobs, 1);
      for (Job job : jobs) {
        assertTrue(
            job.extraAttempts() <= settings.attempts()
                && job.flips().length <= settings.maxOrder());
        rescued += job.flips().length > 0 ? 1 : 0;
      }
      String where = "round " + round + ", " + code;
      assertEquals(
          expected,
          results(withLanes(new ScalarKernels(), 8).plan(code, settings).get(), jobs, 9),
          where);
      assertEquals(
          expected,
          results(withLanes(new SimdKernels(), 16).plan(code, settings).get(), jobs, FRAMES),
          where);
      if (round % 4 == 0) {
        DecodePlan widest =
            new DecodePlan(new Calibration(code, settings), new ScalarKernels(), 64);
        assertEquals(expected, results(new VectorDecoder(widest), jobs, FRAMES), where);
      }
      Decoder best = VectorEngine.best().plan(code, settings).get();
      for (int batch : new int[] {FRAMES, 7, 5, 2, 1}) {
        assertEquals(expected, results(best, jobs, batch), where + ", batch " + batch);
      }
    }
    assertTrue(rescued > 200, "only " + rescued + " frames exercised the flips");
  }

  private static Engine withLanes(ScalarKernels kernels, int lanes) {
    return new VectorEngine(
        calibration -> () -> new VectorDecoder(new DecodePlan(calibration, kernels, lanes)),
        "test");
  }

  /** Frames that SC loses half of; among them bytes, silence and hard decisions, full of ties. */
  private static Job[] jobs(PolarCode code, Random random) {
    double esN0Db = OperatingPoint.withScErrorRate(code, 0.5).esN0Db();
    double ebN0Db = esN0Db + 10 * Math.log10((double) code.length() / code.payloadBits());
    NoisyFrames source = new NoisyFrames(Scheme.of(code), ebN0Db, random.nextLong());
    Job[] jobs = new Job[FRAMES];
    for (int i = 0; i < FRAMES; i++) {
      float[] llrs = source.next().llrs();
      byte[] bytes = new byte[llrs.length];
      for (int j = 0; j < llrs.length; j++) {
        llrs[j] = code.copies(j) < 1 || i == 3 ? 0 : i % 5 == 0 ? Math.signum(llrs[j]) : llrs[j];
        bytes[j] = (byte) Math.max(-128, Math.min(127, 6 * llrs[j]));
      }
      jobs[i] = i < FRAMES - 12 ? new Job().input(llrs, 0) : new Job().input(bytes, 0);
    }
    return jobs;
  }

  private static List<String> results(Decoder decoder, Job[] jobs, int batch) {
    List<String> results = new ArrayList<>();
    for (int from = 0; from < jobs.length; from += batch) {
      Job[] part = Arrays.copyOfRange(jobs, from, Math.min(jobs.length, from + batch));
      decoder.decode(part, part.length, Supervisor.NONE);
      for (Job job : part) {
        results.add(
            List.of(
                    job.status(),
                    HexFormat.of().formatHex(job.payload()),
                    job.extraAttempts(),
                    Arrays.toString(job.flips()),
                    job.inverted(),
                    job.correctedBits(),
                    job.esN0Db())
                .toString());
      }
    }
    return results;
  }
}
