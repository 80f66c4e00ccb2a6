package org.polarflip.decode.guard;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.polarflip.code.Bits;
import org.polarflip.code.Crc;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.Engine;
import org.polarflip.decode.GuardFinding;
import org.polarflip.decode.Job;
import org.polarflip.decode.ListEngine;
import org.polarflip.decode.ReferenceEngine;
import org.polarflip.decode.Scheme;
import org.polarflip.decode.Status;
import org.polarflip.decode.Supervisor;
import org.polarflip.decode.vector.VectorEngine;
import org.polarflip.nr.Beam;
import org.polarflip.nr.FrameScrambling;
import org.polarflip.nr.Pbch;
import org.polarflip.nr.Pdcch;
import org.polarflip.nr.Rntis;
import org.polarflip.nr.Uci;
import org.polarflip.testing.OnVectors;
import org.polarflip.testing.Trial;

/** No payload comes of what is no code word, and code words that look idle still give theirs. */
@OnVectors
class IdleInputIT {
  private static final Engine FAST = VectorEngine.scalar();
  private static final DecoderSettings ON = DecoderSettings.defaults().withAttempts(15);
  private static final Crc CRC8 = Crc.parse("crc8");
  private static final Scheme PLAIN = Scheme.of(PolarCode.builder(256, 128).build());

  private final Random random = new Random(1);

  static List<Engine> engines() {
    return List.of(ReferenceEngine.minSum(), FAST, ListEngine.of(4, FAST));
  }

  @Test
  void aFrameWhoseStartIsErasedIsNotOneSided() {
    for (float erasure : new float[] {0, Float.NaN}) {
      float[] frame = new float[PLAIN.frameLength()];
      Arrays.fill(frame, 0, 128, erasure);
      for (int i = 128; i < frame.length; i++) {
        frame[i] = random.nextBoolean() ? 1 : -1;
      }
      int[] passes = {0};
      Decoder engine = FAST.plan(PLAIN.code(), ON).get();
      Decoder counting =
          new Decoder() {
            @Override
            public int preferredBatch() {
              return 1;
            }

            @Override
            public void decode(Job[] jobs, int count, Supervisor supervisor) {
              passes[0] += count;
              engine.decode(jobs, count, supervisor);
            }
          };
      Job result = DcRemoval.around(PLAIN, ON, () -> counting).get().decode(frame);
      assertEquals(List.of(1, GuardFinding.NONE), List.of(passes[0], result.result().finding()));
    }
  }

  @ParameterizedTest
  @MethodSource("engines")
  void patternsAndTonesThatPassTheCrcAreRefused(Engine engine) {
    int refused = 0;
    for (Scheme scheme :
        List.of(
            Scheme.of(PolarCode.builder(256, 128).crc(CRC8).build()),
            Scheme.of(PolarCode.builder(128, 64).crc(CRC8).bitReversed(true).build()),
            Scheme.of(PolarCode.builder(256, 32).crc(CRC8).systematic(true).build()),
            new Uci(16, 108, false))) {
      Decoder decoder = scheme.plan(engine, ON).get();
      for (int round = 0; round < 90; round++) {
        int period = List.of(3, 5, 6, 7, 12, 24).get(round % 6);
        int bits = 1 + 4 * random.nextInt(1 << (period - 2));
        double radiansPerValue = 0.05 + 3 * random.nextDouble();
        double noise = 0.1 * random.nextInt(4);
        IntToDoubleFunction pattern = i -> 1 - 2 * (bits >> (i % period) & 1);
        for (IntToDoubleFunction idle : List.of(pattern, i -> Math.sin(radiansPerValue * i + 1))) {
          Job job = decoder.decode(frame(scheme, idle, noise));
          assertEquals(0, job.payload().length, scheme + ", round " + round);
          refused += job.result().finding() == GuardFinding.IDLE ? 1 : 0;
        }
      }
    }
    assertTrue(refused >= 6, "only " + refused + " code words got as far as the idle patterns");
  }

  @ParameterizedTest
  @MethodSource("engines")
  void twoLevelsOnOneSideDecodeOrFailWithTheCause(Engine engine) {
    List<DoubleUnaryOperator> forms =
        List.of(
            value -> value > 0 ? 1 : 0,
            value -> value > 0 ? 0 : -1,
            value -> (value + 1) / 2,
            value -> Math.max(0, Math.min(15, Math.rint(7.5 + 4 * value))),
            value -> Math.rint(128 + 30 * value),
            value -> 1 / (1 + Math.exp(-5 * value)));
    for (Scheme scheme :
        List.of(
            PLAIN,
            Scheme.of(
                PolarCode.builder(128, 48).crc(Crc.parse("ccitt")).positiveIsOne(true).build()),
            new Pbch(new Beam(7, 2, 8), false),
            new Uci(64, 300, false))) {
      Decoder decoder = scheme.plan(engine, ON).get();
      for (DoubleUnaryOperator form : forms) {
        byte[] payload = new byte[scheme.payloadBits() / 8];
        random.nextBytes(payload);
        float[] sent = send(scheme, payload, 0.35);
        Job job = decoder.decode(Trial.each(form).apply(sent.clone()));
        assertArrayEquals(payload, job.payload(), scheme + ", form " + forms.indexOf(form));
        Job mirrored = decoder.decode(Trial.each(value -> form.applyAsDouble(-value)).apply(sent));
        assertEquals(0, mirrored.payload().length);
        assertEquals(GuardFinding.ONE_SIDED, mirrored.result().finding());
      }
    }
  }

  @ParameterizedTest
  @MethodSource("engines")
  void anEngineAloneRefusesTwoLevelsAndMagnitudes(Engine engine) {
    Decoder decoder = engine.plan(PLAIN.code(), ON).get();
    for (IntToDoubleFunction values :
        List.<IntToDoubleFunction>of(
            i -> 100 + 55 * random.nextInt(2), i -> Math.abs(random.nextGaussian()))) {
      Job job = decoder.decode(frame(PLAIN, values, 0));
      assertEquals(
          List.of(Status.REJECTED, GuardFinding.ONE_SIDED),
          List.of(job.status(), job.result().finding()));
    }
  }

  @Test
  void everyRepeatedByteComesOutInEveryFormOfTheCode() {
    for (int form = 0; form < 16; form++) {
      int length = List.of(64, 256, 512).get(form % 3);
      Scheme scheme =
          Scheme.of(
              PolarCode.builder(length, length / (form % 5 == 4 ? 8 : 2))
                  .crc(form % 3 == 0 ? CRC8 : Crc.CRC16)
                  .systematic((form & 1) != 0)
                  .bitReversed((form & 2) != 0)
                  .positiveIsOne((form & 4) != 0)
                  .build());
      boolean inverted = form >= 8;
      Decoder decoder = scheme.plan(FAST, ON.withEitherPolarity(inverted)).get();
      for (int value = 0; value < 256; value++) {
        byte[] payload = new byte[scheme.payloadBits() / 8];
        Arrays.fill(payload, (byte) value);
        for (double noise : new double[] {0, 0.4}) {
          float[] frame = Trial.each(v -> inverted ? -v : v).apply(send(scheme, payload, noise));
          assertArrayEquals(payload, decoder.decode(frame).payload(), form + ", byte " + value);
        }
      }
    }
  }

  @Test
  void zerosComeOutWithARemarkThroughOrdinaryChannels() {
    Decoder decoder = PLAIN.plan(FAST, ON).get();
    List<IntToDoubleFunction> channels =
        List.of(
            i -> 1,
            i -> 1 + 0.1 * random.nextGaussian(),
            i -> 1 + 0.6 * random.nextGaussian(),
            i -> Math.signum(1 + 0.5 * random.nextGaussian()),
            i -> Math.min(1, 1 + 0.4 * random.nextGaussian()),
            i -> 1 + 0.7 * Math.sin(i / 30.0) + 0.1 * random.nextGaussian(),
            i -> 1 + 0.1 * (i % 2) + 0.1 * random.nextGaussian(),
            i -> i % 20 == 0 ? Double.NaN : 1);
    for (IntToDoubleFunction channel : channels) {
      for (int round = 0; round < 30; round++) {
        Job job = decoder.decode(frame(PLAIN, channel, 0));
        assertArrayEquals(new byte[16], job.payload(), "channel " + channels.indexOf(channel));
        assertEquals(GuardFinding.ZEROS_OR_OFFSET, job.result().finding());
      }
    }
  }

  @Test
  void aCounterComesOutThoughItsCodeWordIsPeriodic() {
    Decoder decoder = PLAIN.plan(FAST, ON).get();
    byte[] payload = new byte[16];
    for (int count = 1; count < 256; count++) {
      payload[15] = (byte) count;
      assertArrayEquals(payload, decoder.decode(send(PLAIN, payload, 0.5)).payload());
    }
  }

  @Test
  void aCodeWordUnderAStrongerCarrierStillComesOut() {
    Scheme scheme = Scheme.of(PolarCode.builder(1024, 32).build());
    byte[] payload = {0x3a, 0x71, -0x25, 0x0e};
    float[] sent = send(scheme, payload, 0.5);
    float[] frame = frame(scheme, i -> sent[i] + 1.6 * Math.sin(0.9 * i), 0);
    assertArrayEquals(payload, scheme.plan(FAST, ON).get().decode(frame).payload());
  }

  @Test
  void the5gChainsRefuseTheAllZeroCodeWordUnlessTheGuardIsOff() {
    for (Scheme scheme :
        List.of(new Pbch(Beam.PLAIN, false), new Uci(16, 108, false), new Uci(400, 1200, false))) {
      float[] offset = frame(scheme, i -> 1, 0.5);
      Job job = scheme.plan(FAST, ON).get().decode(offset);
      assertEquals(
          List.of(Status.REJECTED, GuardFinding.ZERO_WORD),
          List.of(job.status(), job.result().finding()));
      assertEquals(Status.OK, scheme.plan(FAST, ON.withGuard(false)).get().decode(offset).status());
    }
    for (Scheme scheme :
        List.of(
            new Pbch(new Beam(1, Beam.NONE, 8), false),
            new Pdcch(40, 216, Rntis.parse(1), FrameScrambling.DESCRAMBLED, false))) {
      byte[] zeros = new byte[scheme.payloadBits() / 8];
      assertArrayEquals(
          zeros, scheme.plan(FAST, ON).get().decode(send(scheme, zeros, 0.3)).payload());
    }
  }

  @Test
  void aPayloadWithOneSegmentOfZerosComesOut() {
    Scheme scheme = new Uci(400, 1200, false);
    for (int at : new int[] {0, 49}) {
      byte[] payload = new byte[50];
      payload[at] = 1;
      assertArrayEquals(
          payload, scheme.plan(FAST, ON).get().decode(send(scheme, payload, 0.3)).payload());
    }
  }

  @Test
  void suspectsAndCentredFramesAllocateNothingAndFinishOnce() {
    Decoder decoder = PLAIN.plan(FAST, ON).get();
    List<IntToDoubleFunction> kinds =
        List.of(
            i -> 1, i -> 1.2 + Math.sin(i) + 0.5 * random.nextGaussian(), i -> random.nextInt(2));
    Job[] jobs =
        IntStream.range(0, 120)
            .mapToObj(i -> new Job().input(frame(PLAIN, kinds.get(i % 3), i % 2 * 0.1), 0).tag(i))
            .toArray(Job[]::new);
    int[] finished = new int[jobs.length];
    Supervisor counting =
        new Supervisor() {
          @Override
          public boolean mayContinue(Job job) {
            return true;
          }

          @Override
          public void finished(Job job) {
            finished[job.tag()]++;
          }
        };
    ThreadMXBean thread = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    decoder.decode(jobs, jobs.length, counting);
    long before = thread.getCurrentThreadAllocatedBytes();
    decoder.decode(jobs, jobs.length, counting);
    long allocated = thread.getCurrentThreadAllocatedBytes() - before;
    assertTrue(allocated < 4 * jobs.length, allocated + " bytes");
    assertEquals(GuardFinding.IDLE, jobs[1].result().finding());
    assertTrue(Arrays.stream(finished).allMatch(times -> times == 2));
  }

  @Test
  void packedBitsAreReversedAsTheirIndicesAre() {
    for (int length = 32; length <= 32768; length *= 2) {
      long[] word = random.longs(Bits.longsFor(length)).toArray();
      long[] reversed = word.clone();
      Bits.reverseIndices(reversed, length);
      for (int i = 0; i < length; i++) {
        assertEquals(Bits.get(word, i), Bits.get(reversed, Bits.reversedIndex(i, length)));
      }
    }
  }

  private float[] send(Scheme scheme, byte[] payload, double noise) {
    float[] symbols = new float[scheme.frameLength()];
    scheme.newEncoder().encode(payload, symbols);
    return frame(scheme, i -> symbols[i], noise);
  }

  private float[] frame(Scheme scheme, IntToDoubleFunction signal, double noise) {
    float[] values = new float[scheme.frameLength()];
    for (int i = 0; i < values.length; i++) {
      values[i] = (float) (signal.applyAsDouble(i) + noise * random.nextGaussian());
    }
    return values;
  }
}
