package org.polarflip.decode.rescue;

import java.util.Arrays;
import java.util.Random;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.Job;
import org.polarflip.decode.Status;
import org.polarflip.decode.Supervisor;
import org.polarflip.testing.Specs;

/**
 * Seeded BPSK frames at rate 1/2 with the CRC 0x8005, each with one fault. The encoder and the
 * channel are written out here; only the information positions come from the product.
 */
final class DisturbedFrames {
  enum Fault {
    NONE,
    ONE_SLIP,
    TWO_SLIPS,
    /** Noise of ten times the amplitude, on 3 to 33% of the frame. */
    STRONG_PULSE,
    DROPPED_SYMBOL,
    REPEATED_SYMBOL,
    /** The frame is cut one to four values early or late. */
    CUT_OFF_PLACE,
    /** Somewhere in its second half, the frame gives way to noise. */
    ENDS_EARLY,
    /** The sender's K is 8 more. */
    WRONG_K,
    /** The sender's positions were built for another SNR. */
    WRONG_POSITIONS
  }

  record Counts(int right, int wrong) {}

  private static final int CRC_BITS = 16;
  private static final int CRC_POLYNOMIAL = 0x8005;

  final float[][] frames;
  final byte[][] payloads;

  private final String flags;
  private final int length;
  private final boolean gnuRadio;
  private final Random random = new Random(19);

  DisturbedFrames(String preset, int length, Fault fault, double ebN0Db, int count) {
    this.length = length;
    gnuRadio = preset.equals("gnuradio");
    flags = "--preset %s -N %d -K %d".formatted(preset, length, length / 2);
    String sender =
        switch (fault) {
          case WRONG_K -> " -K " + (length / 2 + 8);
          case WRONG_POSITIONS -> " --design-snr " + (gnuRadio ? 5 : -2);
          default -> "";
        };
    int[] positions = Specs.of(flags + sender).scheme().code().infoPositions();
    frames = new float[count][];
    payloads = new byte[count][(positions.length - CRC_BITS) / 8];
    for (int i = 0; i < count; i++) {
      random.nextBytes(payloads[i]);
      frames[i] = encode(payloads[i], positions);
      disturb(frames[i], fault);
      addNoise(frames[i], 0, length, Math.pow(10, -ebN0Db / 20));
    }
  }

  private float[] encode(byte[] payload, int[] positions) {
    int[] bits = new int[length];
    int crc = 0;
    for (int i = 0; i < 8 * payload.length; i++) {
      int bit = payload[i / 8] >> (7 - i % 8) & 1;
      bits[positions[i]] = bit;
      crc = (crc << 1 ^ ((crc >> 15 ^ bit) == 1 ? CRC_POLYNOMIAL : 0)) & 0xFFFF;
    }
    for (int i = 0; i < CRC_BITS; i++) {
      bits[positions[8 * payload.length + i]] = crc >> (CRC_BITS - 1 - i) & 1;
    }
    for (int half = 1; half < length; half *= 2) {
      for (int i = 0; i < length; i++) {
        bits[i] ^= (i & half) == 0 ? bits[i + half] : 0;
      }
    }
    float[] symbols = new float[length];
    for (int i = 0; i < length; i++) {
      int reversed = Integer.reverse(i) >>> Integer.numberOfLeadingZeros(length - 1);
      symbols[i] = gnuRadio ? 2 * bits[reversed] - 1 : 1 - 2 * bits[i];
    }
    return symbols;
  }

  private void disturb(float[] symbols, Fault fault) {
    int at = random.nextInt(1, length);
    switch (fault) {
      case ONE_SLIP -> invertFrom(symbols, at);
      case TWO_SLIPS -> {
        invertFrom(symbols, at);
        invertFrom(symbols, random.nextInt(1, length));
      }
      case STRONG_PULSE ->
          addNoise(symbols, at, Math.min(length, at + random.nextInt(length / 32, length / 3)), 10);
      case DROPPED_SYMBOL -> shift(symbols, at, -1);
      case REPEATED_SYMBOL -> shift(symbols, at, 1);
      case CUT_OFF_PLACE ->
          shift(symbols, 0, random.nextInt(1, 5) * (random.nextBoolean() ? 1 : -1));
      case ENDS_EARLY -> Arrays.fill(symbols, (length + at) / 2, length, 0);
      default -> {}
    }
  }

  private void invertFrom(float[] symbols, int at) {
    for (int i = at; i < length; i++) {
      symbols[i] = -symbols[i];
    }
  }

  /** Delays the symbols from a place on. Those of the neighbouring frames are random. */
  private void shift(float[] symbols, int from, int delay) {
    float[] sent = symbols.clone();
    for (int i = from; i < length; i++) {
      int source = i - delay;
      symbols[i] = source >= 0 && source < length ? sent[source] : random.nextBoolean() ? 1 : -1;
    }
  }

  private void addNoise(float[] values, int from, int to, double deviation) {
    for (int i = from; i < to; i++) {
      values[i] += (float) (deviation * random.nextGaussian());
    }
  }

  Job[] decode(String moreFlags) {
    Decoder decoder = Specs.of(flags + " " + moreFlags).link().newDecoder();
    Job[] jobs = Arrays.stream(frames).map(frame -> new Job().input(frame, 0)).toArray(Job[]::new);
    decoder.decode(jobs, jobs.length, Supervisor.NONE);
    return jobs;
  }

  Counts count(String moreFlags) {
    Job[] jobs = decode(moreFlags);
    int right = 0;
    int wrong = 0;
    for (int i = 0; i < jobs.length; i++) {
      if (jobs[i].status() == Status.OK) {
        boolean same = Arrays.equals(jobs[i].payload(), payloads[i]);
        right += same ? 1 : 0;
        wrong += same ? 0 : 1;
      }
    }
    return new Counts(right, wrong);
  }
}
