package org.polarflip.decode;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.polarflip.code.Construction;
import org.polarflip.code.Encoder;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.vector.VectorEngine;

/** Counts the errors of the vector engine against the reference, and what the guard costs. */
public final class DecoderStudy {
  private static final int BATCH = 250;
  private static final int FRAMES = 100_000;

  private enum Channel {
    AWGN,
    RAYLEIGH,
    CLIPPED,
    HARD,
    NOISE,
    HARD_NOISE;

    /** A true LLR where there is one. */
    double pass(double symbol, double snr, SplittableRandom random) {
      double gain = this == RAYLEIGH ? Math.sqrt(random.nextExponential()) : 1;
      double noise = random.nextGaussian() / Math.sqrt(snr);
      return switch (this) {
        case AWGN, RAYLEIGH -> 2 * snr * gain * (gain * symbol + noise);
        case CLIPPED -> Math.max(-1, Math.min(1, symbol + noise));
        case HARD -> Math.signum(symbol + noise);
        case NOISE -> noise;
        case HARD_NOISE -> Math.signum(noise);
      };
    }
  }

  /** A decoder, the factor on its input, and its counts. */
  private static final class Entry {
    final String name;
    final Decoder decoder;
    final float scale;
    long errors;
    long wrongPayloads;
    long attempts;

    Entry(String name, Engine engine, PolarCode code, DecoderSettings settings, float scale) {
      this.name = name;
      this.decoder = engine.plan(code, settings).get();
      this.scale = scale;
    }

    @Override
    public String toString() {
      return "  %-22s %6d errors, %4d wrong payloads, %6.2f attempts a frame"
          .formatted(name, errors, wrongPayloads, (double) attempts / FRAMES);
    }
  }

  private DecoderStudy() {}

  public static void main(String[] args) {
    fixedPoint();
    guard(1024, Channel.AWGN, 2);
    guard(1024, Channel.AWGN, 2.5);
    guard(1024, Channel.RAYLEIGH, 4.6);
    guard(1024, Channel.CLIPPED, 2.2);
    guard(1024, Channel.HARD, 3.9);
    for (double ebN0Db : new double[] {2, 2.5, 3.5}) {
      guard(128, Channel.AWGN, ebN0Db);
    }
    guard(128, Channel.RAYLEIGH, 7);
    guard(128, Channel.CLIPPED, 3.8);
    guard(128, Channel.HARD, 5.5);
    for (int length : new int[] {1024, 128}) {
      guard(length, Channel.NOISE, 0);
      guard(length, Channel.HARD_NOISE, 0);
    }
  }

  private static void fixedPoint() {
    PolarCode code = PolarCode.builder(1024, 512).construction(Construction.GA, 2).build();
    List<Entry> entries = new ArrayList<>();
    for (int attempts : new int[] {10, 50, 400}) {
      DecoderSettings defaults = DecoderSettings.defaults().withAttempts(attempts);
      entries.add(
          new Entry(
              "reference, T = " + attempts,
              ReferenceEngine.minSum(),
              code,
              defaults.withLlrScale(1).withGuard(false).withExpectedEsN0Db(2 - 10 * Math.log10(2)),
              1));
      for (float scale : new float[] {1, 0.3f, 30}) {
        entries.add(
            new Entry("vector, input x " + scale, VectorEngine.best(), code, defaults, scale));
      }
    }
    run(code, Channel.AWGN, 2, entries);
  }

  private static void guard(int length, Channel channel, double ebN0Db) {
    PolarCode code =
        PolarCode.builder(length, length / 2)
            .construction(Construction.GA, channel == Channel.AWGN ? ebN0Db : 2.5)
            .build();
    DecoderSettings on = DecoderSettings.defaults().withAttempts(400);
    run(
        code,
        channel,
        ebN0Db,
        List.of(
            new Entry("SC", VectorEngine.best(), code, on.withAttempts(0).withGuard(false), 1),
            new Entry("T = 400, guard off", VectorEngine.best(), code, on.withGuard(false), 1),
            new Entry("T = 400, guard on", VectorEngine.best(), code, on, 1)));
  }

  private static void run(PolarCode code, Channel channel, double ebN0Db, List<Entry> entries) {
    SplittableRandom random = new SplittableRandom(1);
    Encoder encoder = Scheme.of(code).newEncoder();
    double snr = Math.pow(10, ebN0Db / 10);
    byte[][] payloads = new byte[BATCH][code.payloadBits() / 8];
    float[][] frames = new float[BATCH][code.length()];
    Job[] jobs = Stream.generate(Job::new).limit(BATCH).toArray(Job[]::new);
    for (int done = 0; done < FRAMES; done += BATCH) {
      for (int i = 0; i < BATCH; i++) {
        random.nextBytes(payloads[i]);
        encoder.encode(payloads[i], frames[i]);
        for (int j = 0; j < code.length(); j++) {
          frames[i][j] = (float) channel.pass(frames[i][j], snr, random);
        }
      }
      entries.forEach(entry -> count(entry, frames, payloads, jobs));
    }
    System.out.println(code + ", " + channel + ", " + ebN0Db + " dB, " + FRAMES + " frames");
    entries.forEach(System.out::println);
  }

  private static void count(Entry entry, float[][] frames, byte[][] payloads, Job[] jobs) {
    for (int i = 0; i < BATCH; i++) {
      float[] scaled = frames[i].clone();
      for (int j = 0; j < scaled.length; j++) {
        scaled[j] *= entry.scale;
      }
      jobs[i].input(scaled, 0);
    }
    entry.decoder.decode(jobs, BATCH, Supervisor.NONE);
    for (int i = 0; i < BATCH; i++) {
      if (!Arrays.equals(jobs[i].payload(), payloads[i])) {
        entry.errors++;
        entry.wrongPayloads += jobs[i].status() == Status.OK ? 1 : 0;
      }
      entry.attempts += jobs[i].extraAttempts();
    }
  }
}
