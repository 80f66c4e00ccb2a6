package org.polarflip.chain;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.polarflip.code.Bits;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.Engine;
import org.polarflip.decode.Job;
import org.polarflip.decode.ReferenceEngine;
import org.polarflip.decode.RescuedBy;
import org.polarflip.decode.Scheme;
import org.polarflip.decode.Status;
import org.polarflip.decode.Supervisor;
import org.polarflip.decode.reference.SuccessiveCancellation;
import org.polarflip.link.LinkSpec;
import org.polarflip.testing.CommandRun;
import org.polarflip.testing.Jobs;
import org.polarflip.testing.NoisyFrames;
import org.polarflip.testing.OnVectors;
import org.polarflip.testing.Specs;

@OnVectors
public class ChainIT {
  private static final String EVERYTHING =
      "-N 256 -K 64 -E 200 --shorten last --interleaver random --scrambler ccsds --whitening ccsds";

  @TempDir Path folder;

  @Test
  void randomLinksAgreeWithThePlainTwin() {
    Random random = new Random(1);
    int[] outcomes = new int[2];
    for (int round = 0; round < 40; round++) {
      PlainChain reference = new PlainChain(random);
      LinkSpec spec = LinkSpec.DEFAULTS;
      for (Map.Entry<String, Object> setting : reference.settings().entrySet()) {
        spec = spec.with(setting.getKey(), setting.getValue());
      }
      Scheme scheme = spec.scheme();
      DecoderSettings plainSc =
          DecoderSettings.defaults().withAttempts(0).withGuard(false).withLlrScale(1);
      Decoder decoder = scheme.plan(ReferenceEngine.minSum(), plainSc).get();
      SuccessiveCancellation sc =
          new SuccessiveCancellation(
              PolarCode.builder(reference.length, reference.payloadBits)
                  .infoPositions(reference.positions)
                  .build(),
              false);
      NoisyFrames frames = new NoisyFrames(scheme, 4, round);
      for (int i = 0; i < 8; i++) {
        NoisyFrames.Frame frame = frames.next();
        float[] symbols = new float[scheme.frameLength()];
        scheme.newEncoder().encode(frame.payload(), symbols);
        assertArrayEquals(reference.encode(frame.payload()), symbols, "round " + round);
        sc.run(reference.recover(frame.llrs()), new int[0]);
        byte[] plain =
            reference.payload(IntStream.range(0, reference.length).map(sc::decision).toArray());
        Job job = decoder.decode(frame.llrs());
        if (job.status() == Status.OK) {
          assertArrayEquals(plain, job.payload(), "round " + round);
        } else {
          assertFalse(
              Arrays.equals(sentBits(reference, frame), decisions(reference, sc)),
              "round " + round);
        }
        outcomes[job.status() == Status.OK ? 0 : 1]++;
      }
    }
    assertTrue(outcomes[0] > 100 && outcomes[1] > 10, Arrays.toString(outcomes));
  }

  /** The information bits of a frame, as SC finds them without noise. */
  private static int[] sentBits(PlainChain reference, NoisyFrames.Frame frame) {
    SuccessiveCancellation sc =
        new SuccessiveCancellation(
            PolarCode.builder(reference.length, reference.payloadBits)
                .infoPositions(reference.positions)
                .build(),
            false);
    sc.run(reference.recover(reference.encode(frame.payload())), new int[0]);
    return decisions(reference, sc);
  }

  private static int[] decisions(PlainChain reference, SuccessiveCancellation sc) {
    return Arrays.stream(reference.positions).map(sc::decision).toArray();
  }

  @Test
  void randomLinksSurviveTransmitAndReplay() throws IOException {
    Random random = new Random(2);
    Path sent = folder.resolve("sent.hex");
    for (int round = 0; round < 6; round++) {
      Map<String, Object> settings = new PlainChain(random).settings();
      settings.put("systematic", round % 3 == 0);
      settings.put("polarity", "either");
      if (round % 2 == 0) {
        settings.put("sync-word", "034776C7272895B0");
      }
      Path profile = folder.resolve("link.json");
      new ObjectMapper().writeValue(profile.toFile(), settings);
      Path frames = folder.resolve(round % 4 < 2 ? "frames.f32" : "frames.i8");
      CommandRun.of(
              "transmit --config {} --snr 14 --frames 6 --out {} --sent {}", profile, frames, sent)
          .succeeded();
      for (String positive : List.of("zero", "one")) {
        assertEquals(
            Files.readAllLines(sent),
            CommandRun.of("replay {} --config {} --jsonl --positive {}", frames, profile, positive)
                .payloads(),
            "round " + round);
      }
    }
  }

  @Test
  void aSystematicWordHoldsItsPayloadWhateverTheFrozenValues() {
    Scheme scheme =
        Specs.of("-N 64 -K 8 --crc none --systematic")
            .with("frozen-values", new Random(3).ints(56, 0, 2).toArray())
            .scheme();
    float[] symbols = new float[64];
    scheme.newEncoder().encode(new byte[] {(byte) 0b10010111}, symbols);
    assertArrayEquals(
        new int[] {1, 0, 0, 1, 0, 1, 1, 1},
        Arrays.stream(scheme.code().infoPositions()).map(i -> symbols[i] < 0 ? 1 : 0).toArray());
  }

  @Test
  void flipsRescueAShortenedFrameEitherWayUp() {
    LinkSpec spec = Specs.of(EVERYTHING);
    Decoder fixed = spec.link().newDecoder();
    Decoder either = spec.with("polarity", "either").link().newDecoder();
    NoisyFrames frames = new NoisyFrames(spec.scheme(), 3, 1);
    int rescued = 0;
    for (int i = 0; i < 60; i++) {
      float[] llrs = frames.next().llrs();
      Job upright = fixed.decode(llrs);
      for (int k = 0; k < llrs.length; k++) {
        llrs[k] = i % 2 == 0 ? llrs[k] : -llrs[k];
      }
      Job job = either.decode(llrs);
      assertArrayEquals(upright.payload(), job.payload());
      assertEquals(job.status() == Status.OK && i % 2 == 1, job.inverted());
      assertTrue(job.extraAttempts() <= 50);
      rescued += job.inverted() && job.flips().length > 0 ? 1 : 0;
    }
    assertTrue(rescued > 0);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--interleaver random",
        "-E 200 --shorten last",
        "-E 400",
        "--scrambler ccsds",
        "--whitening xorshift32"
      })
  void theGuardSeesTheFrameAsItWasSent(String flags) {
    LinkSpec spec = Specs.of("-N 256 -K 64 --crc crc8 -T 50 " + flags);
    Decoder decoder = spec.link().newDecoder();
    Random random = new Random(4);
    float[] values = new float[spec.scheme().frameLength()];
    for (int round = 0; round < 40; round++) {
      int period = 3 + round % 5;
      for (int i = 0; i < values.length; i++) {
        values[i] = (float) ((i % period < 2 ? 1 : -1) + 0.4 * random.nextGaussian());
      }
      assertNotEquals(Status.OK, decoder.decode(values).status());
    }
    byte[] payload = Bits.randomPayload(new byte[8], 64, random);
    spec.scheme().newEncoder().encode(payload, values);
    for (int i = 0; i < values.length; i++) {
      values[i] = (values[i] + 1) / 2;
    }
    assertArrayEquals(payload, decoder.decode(values).payload(), "one-sided input");
    spec.scheme().newEncoder().encode(new byte[8], values);
    assertArrayEquals(new byte[8], decoder.decode(values).payload(), "a payload of zeros");
  }

  @Test
  void anOffsetIsNoWhitenedPayload() {
    float[] offset = new float[256];
    Arrays.fill(offset, 1);
    Decoder decoder = Specs.of("-N 256 -K 64 --whitening xorshift32").link().newDecoder();
    assertEquals(Status.REJECTED, decoder.decode(offset).status());
  }

  @Test
  void brokenCopiesAreCountedAndSpoilNoOthers() {
    LinkSpec spec = Specs.of("-N 64 -K 32 -E 160 --interleaver random");
    NoisyFrames.Frame frame = new NoisyFrames(spec.scheme(), 12, 1).next();
    Arrays.fill(frame.llrs(), 0, 64, Float.NaN);
    Job job = spec.link().newDecoder().decode(frame.llrs());
    assertArrayEquals(frame.payload(), job.payload());
    assertEquals(64, job.nanValues());
  }

  @ParameterizedTest
  @ValueSource(strings = {EVERYTHING, "--preset nr-pdcch -K 32 -E 108 --rnti 5"})
  void requestsGoInAndResultsComeOutWithNothingAllocated(String flags) {
    Scheme scheme = Specs.of(flags).scheme();
    List<Job> seen = new ArrayList<>(1000);
    Decoder decoder =
        scheme
            .plan(new ListeningEngine(seen), DecoderSettings.defaults().withEitherPolarity(true))
            .get();
    float[] frame = new NoisyFrames(scheme, 10, 1).next().llrs();
    Map<String, Object> hints = Map.of("id", 7);
    Job[] jobs =
        Stream.generate(
                () ->
                    Jobs.withMetadata(
                        Jobs.withList(new Job().input(frame, 0).limits(90, 2), 128, 70), hints))
            .limit(300)
            .toArray(Job[]::new);
    decoder.decode(jobs, jobs.length, Supervisor.NONE);
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadAllocatedBytes();
    decoder.decode(jobs, jobs.length, Supervisor.NONE);
    assertTrue(threads.getCurrentThreadAllocatedBytes() - before < 4 * jobs.length);
    Job inner = seen.get(0);
    assertEquals(
        List.of(128, 70, 2, hints),
        List.of(
            inner.request().listPaths(),
            inner.request().listCandidates(),
            inner.request().orderLimit(),
            inner.request().metadata()));
    assertEquals(RescuedBy.LIST, jobs[299].rescuedBy());
    assertEquals(3, jobs[299].extraAttempts());
  }

  /** Notes its jobs, and passes each as the third code word of a list. */
  private record ListeningEngine(List<Job> seen) implements Engine {
    @Override
    public Supplier<Decoder> plan(PolarCode code, DecoderSettings settings) {
      return () ->
          new Decoder() {
            @Override
            public int preferredBatch() {
              return 8;
            }

            @Override
            public void decode(Job[] jobs, int count, Supervisor supervisor) {
              for (int i = 0; i < count; i++) {
                seen.add(jobs[i]);
                jobs[i].begin(code.length());
                jobs[i].result().payloadBuffer(code.payloadBits());
                jobs[i].result().setFit(false, 5, 0, 10);
                jobs[i].result().setRescuedBy(RescuedBy.LIST);
                jobs[i].result().finish(Status.OK, 3);
                supervisor.finished(jobs[i]);
              }
            }
          };
    }

    @Override
    public String description() {
      return "listener";
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"-N 8 -K 4 --crc none", "-N 16 -K 4 --crc nr-crc6 -E 14 --shorten last"})
  void theShortestCodesDecodeWithEveryDecoder(String flags) {
    for (String kind : List.of("dscflip", "scl")) {
      LinkSpec spec = Specs.of(flags).with("decoder", kind);
      Decoder decoder = spec.link().newDecoder();
      float[] symbols = new float[spec.scheme().frameLength()];
      for (int value = 0; value < 16; value++) {
        byte[] payload = {(byte) (value << 4)};
        spec.scheme().newEncoder().encode(payload, symbols);
        assertArrayEquals(payload, decoder.decode(symbols).payload(), kind);
      }
    }
  }
}
