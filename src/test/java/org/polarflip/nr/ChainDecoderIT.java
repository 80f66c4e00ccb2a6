package org.polarflip.nr;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.polarflip.code.ParityBit;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.Job;
import org.polarflip.decode.Scheme;
import org.polarflip.decode.Status;
import org.polarflip.decode.Supervisor;
import org.polarflip.decode.guard.OperatingPoint;
import org.polarflip.decode.vector.VectorEngine;
import org.polarflip.testing.Jobs;
import org.polarflip.testing.NoisyFrames;
import org.polarflip.testing.OnVectors;

@OnVectors
public class ChainDecoderIT {
  private static final int ATTEMPTS = 12;

  static Stream<NrScheme> schemes() {
    return Stream.of(
        new Pbch(Beam.PLAIN, true),
        Frames.pbch(500, Beam.SEARCH),
        new Pdcch(39, 108, Rntis.parse("17,9"), new FrameScrambling(500, 17), false),
        Frames.pdcch(9, 216, "3"),
        new Uci(14, 240, false),
        new Uci(400, 1201, new FrameScrambling(77, 0x4601), false),
        new Uci(361, 1101, true));
  }

  @ParameterizedTest
  @MethodSource("schemes")
  void aBatchGivesWhatItsFramesGiveAloneWithinT(NrScheme scheme) {
    Decoder decoder = Frames.decoder(scheme, ATTEMPTS);
    Job[] jobs = hardJobs(scheme, 2 * decoder.preferredBatch() + 70);
    List<Job> finished = new ArrayList<>();
    decoder.decode(jobs, jobs.length, watching(true, finished));
    assertEquals(jobs.length, finished.size());
    assertEquals(Set.of(jobs), Set.copyOf(finished));
    for (Job job : jobs) {
      assertEquals(result(decoder.decode(job.floats())), result(job));
      assertTrue(job.extraAttempts() <= ATTEMPTS);
    }
    assertTrue(
        Stream.of(jobs).anyMatch(job -> job.status() == Status.OK && job.flips().length > 0));
    assertTrue(Stream.of(jobs).anyMatch(job -> job.extraAttempts() == ATTEMPTS));
  }

  @ParameterizedTest
  @MethodSource("schemes")
  void aJobsLimitsAndDeadlineReachEveryBlock(NrScheme scheme) {
    Decoder decoder = Frames.decoder(scheme, ATTEMPTS);
    Job[] jobs = hardJobs(scheme, 100);
    List<Job> finished = new ArrayList<>();
    decoder.decode(jobs, jobs.length, watching(false, finished));
    assertEquals(jobs.length, finished.size());
    assertTrue(Stream.of(jobs).allMatch(job -> job.extraAttempts() == 0));
    assertTrue(Stream.of(jobs).anyMatch(job -> job.status() == Status.DEADLINE));
    Stream.of(jobs).forEach(job -> job.limits(3, 1));
    assertEquals(
        3,
        Stream.of(Frames.decode(decoder, jobs)).mapToInt(Job::extraAttempts).max().orElseThrow());
  }

  @ParameterizedTest
  @MethodSource("schemes")
  void bytesDecodeAsTheSameFloatsDo(NrScheme scheme) {
    Decoder decoder = Frames.decoder(scheme, ATTEMPTS);
    for (Job job : hardJobs(scheme, 10)) {
      float[] floats = job.floats();
      byte[] bytes = new byte[floats.length + 5];
      for (int i = 0; i < floats.length; i++) {
        floats[i] = Math.round(4 * floats[i]);
        bytes[i + 5] = (byte) floats[i];
      }
      Job fromBytes = Frames.decode(decoder, new Job().input(bytes, 5))[0];
      assertEquals(result(decoder.decode(floats)), result(fromBytes));
    }
  }

  @ParameterizedTest
  @MethodSource("schemes")
  void silenceIsNoSignalAndBrokenValuesAreCounted(NrScheme scheme) {
    Decoder decoder = Frames.decoder(scheme, ATTEMPTS);
    assertEquals(Status.NO_SIGNAL, decoder.decode(new float[scheme.frameLength()]).status());
    NoisyFrames.Frame frame = new NoisyFrames(scheme, 14, 1).next();
    float[] llrs = frame.llrs();
    llrs[1] = Float.NaN;
    llrs[llrs.length - 2] = Float.NaN;
    llrs[7] = Math.signum(Frames.encode(scheme, frame.payload())[7]) * Float.POSITIVE_INFINITY;
    Job job = decoder.decode(llrs);
    assertArrayEquals(frame.payload(), job.payload());
    assertEquals(List.of(2, 1), List.of(job.nanValues(), job.infiniteValues()));
  }

  @Test
  void theSecondSegmentGetsWhatTheFirstLeaves() {
    int budget = 2;
    Uci scheme = new Uci(400, 1200, false);
    DecoderSettings flips = DecoderSettings.defaults().withAttempts(budget).withRescue("off");
    Decoder whole = scheme.plan(VectorEngine.best(), flips).get();
    Decoder half = new Uci(200, 600, false).plan(VectorEngine.best(), flips).get();
    int overBudget = 0;
    for (Job job : Frames.decode(whole, hardJobs(scheme, 300))) {
      Job first = half.decode(Arrays.copyOfRange(job.floats(), 0, 600));
      Job second = half.decode(Arrays.copyOfRange(job.floats(), 600, 1200));
      int attempts = first.extraAttempts() + second.extraAttempts();
      boolean bothPass = first.status() == Status.OK && second.status() == Status.OK;
      assertEquals(bothPass && attempts <= budget, job.status() == Status.OK);
      overBudget += bothPass && attempts > budget ? 1 : 0;
      if (job.status() == Status.OK) {
        assertEquals(attempts, job.extraAttempts());
        IntStream later = IntStream.of(second.flips()).map(i -> i + scheme.code().length());
        assertArrayEquals(
            IntStream.concat(IntStream.of(first.flips()), later).toArray(), job.flips());
      }
    }
    assertTrue(overBudget > 0);
  }

  @Test
  void parityBitsAreNeverFlipped() {
    Uci scheme = new Uci(19, 240, false);
    List<Integer> parity = scheme.code().parityBits().stream().map(ParityBit::position).toList();
    assertEquals(3, parity.size());
    List<Integer> flipped =
        Stream.of(Frames.decode(Frames.decoder(scheme, 50), hardJobs(scheme, 1000)))
            .flatMap(job -> IntStream.of(job.flips()).boxed())
            .toList();
    assertTrue(flipped.size() > 100);
    assertFalse(flipped.stream().anyMatch(parity::contains));
  }

  @Test
  void invertedFramesDecodeAlsoIfTheCodeIsShortened() {
    DecoderSettings either = DecoderSettings.defaults().withEitherPolarity(true);
    byte[] payload = {1, 2, 3, 4};
    for (int sentBits : new int[] {216, 108}) {
      float[] inverted =
          Frames.encode(
              new Pdcch(32, sentBits, Rntis.parse(5), FrameScrambling.DESCRAMBLED, true), payload);
      Job job =
          Frames.pdcch(32, sentBits, "5").plan(VectorEngine.best(), either).get().decode(inverted);
      assertArrayEquals(payload, job.payload());
      assertTrue(job.inverted());
      assertEquals(5L, job.details().get("rnti"));
    }
  }

  @Test
  void framesOfOneBatchBringTheirOwnRnti() {
    byte[] payload = {9, 8, 7, 6, 5};
    float[] frame = Frames.encode(Frames.pdcch(40, 216, "0x4601"), payload);
    Job[] jobs =
        Stream.<Map<String, Object>>of(
                Map.of(),
                Map.of("rnti", 0x4601L),
                Map.of("rnti", "nobody"),
                Map.of("rnti", List.of(2L, 17921.0)),
                Map.of("rnti", "unknown"))
            .map(hints -> Jobs.withMetadata(new Job().input(frame, 0), hints))
            .toArray(Job[]::new);
    Frames.decode(Frames.decoder(Frames.pdcch(40, 216, "1"), ATTEMPTS), jobs);
    assertEquals(
        List.of(Status.CRC_FAILED, Status.OK, Status.DROPPED, Status.OK, Status.OK),
        Stream.of(jobs).map(Job::status).toList());
    assertEquals(Map.of("rnti", 0x4601L, "rnti_known", true), jobs[3].details());
    assertEquals(Map.of("rnti", 0x4601L, "rnti_known", false), jobs[4].details());
  }

  @Test
  void paddingThatIsNotZeroIsRejected() {
    float[] twelveBits = Frames.encode(Frames.pdcch(12, 108, "1"), new byte[] {0, 0x10});
    assertEquals(
        Status.REJECTED, Frames.decoder(Frames.pdcch(11, 108, "1"), 0).decode(twelveBits).status());
    float[] even = Frames.encode(new Uci(400, 1200, false), Arrays.copyOf(new byte[] {-128}, 50));
    assertEquals(
        Status.REJECTED, Frames.decoder(new Uci(399, 1200, false), 0).decode(even).status());
  }

  @Test
  void detailsKeepTheirOrder() {
    Pdcch scheme = Frames.pdcch(40, 108, "7");
    Job job = Frames.decoder(scheme, 0).decode(Frames.encode(scheme, new byte[] {1, 2, 3, 4, 5}));
    assertEquals("{rnti=7, rnti_known=true}", job.details().toString());
  }

  @Test
  void theChainAllocatesNothingOfItsOwn() {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    for (NrScheme scheme :
        List.of(
            new Pbch(Beam.PLAIN, false), Frames.pdcch(39, 432, "7"), new Uci(361, 1101, false))) {
      Decoder decoder =
          scheme.around(
              new PassingDecoder(scheme), DecoderSettings.defaults().withAttempts(ATTEMPTS));
      Job[] jobs = Frames.decode(decoder, hardJobs(scheme, 1000));
      long before = threads.getCurrentThreadAllocatedBytes();
      decoder.decode(jobs, jobs.length, Supervisor.NONE);
      long allocated = threads.getCurrentThreadAllocatedBytes() - before;
      assertEquals(Status.OK, jobs[0].status());
      assertTrue(allocated < 4 * jobs.length, scheme + " allocated " + allocated);
    }
  }

  /** Stands in for an engine, whose vectors are boxed until the JIT has compiled them. */
  private record PassingDecoder(Scheme scheme) implements Decoder {
    @Override
    public int preferredBatch() {
      return 8;
    }

    @Override
    public void decode(Job[] jobs, int count, Supervisor supervisor) {
      for (int i = 0; i < count; i++) {
        jobs[i].begin(scheme.code().length());
        jobs[i].result().payloadBuffer(scheme.code().payloadBits())[0] = 0x55;
        jobs[i].result().setFit(false, 0, 0, 10);
        jobs[i].result().finish(Status.OK, 0);
        supervisor.finished(jobs[i]);
      }
    }
  }

  /** Frames of which SC loses about half. */
  private static Job[] hardJobs(Scheme scheme, int count) {
    double esN0Db = OperatingPoint.withScErrorRate(scheme.code(), 0.45).esN0Db();
    double rateDb = 10 * Math.log10((double) scheme.payloadBits() / scheme.frameLength());
    NoisyFrames source = new NoisyFrames(scheme, esN0Db - rateDb, 3);
    return Stream.generate(() -> new Job().input(source.next().llrs(), 0))
        .limit(count)
        .toArray(Job[]::new);
  }

  private static List<Object> result(Job job) {
    return List.of(
        job.status(),
        Arrays.toString(job.payload()),
        job.extraAttempts(),
        Arrays.toString(job.flips()),
        job.correctedBits(),
        job.esN0Db(),
        job.details());
  }

  private static Supervisor watching(boolean inTime, List<Job> finished) {
    return new Supervisor() {
      @Override
      public boolean mayContinue(Job job) {
        return inTime;
      }

      @Override
      public void finished(Job job) {
        finished.add(job);
      }
    };
  }
}
