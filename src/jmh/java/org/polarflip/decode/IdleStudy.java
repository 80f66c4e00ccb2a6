package org.polarflip.decode;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.polarflip.code.Bits;
import org.polarflip.code.Crc;
import org.polarflip.code.Encoder;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.vector.VectorEngine;
import org.polarflip.nr.Beam;
import org.polarflip.nr.FrameScrambling;
import org.polarflip.nr.Pbch;
import org.polarflip.nr.Pdcch;
import org.polarflip.nr.Rntis;
import org.polarflip.nr.Uci;

/**
 * Counts the payloads that come of idle signals and one-sided input, beside those of as much
 * Gaussian noise. The optional argument is the number of frames of each.
 */
public final class IdleStudy {
  /** The manual's table is for flips alone; -Drescue=auto counts the defaults. */
  private static final String RESCUE = System.getProperty("rescue", "off");

  private enum Input {
    OFFSET,
    PATTERN,
    TONE,
    ONE_SIDED,
    NOISE
  }

  private enum Outcome {
    NO_PAYLOAD,
    /** The payload sent; or the idle signal's signs are its very code word. */
    RIGHT,
    WRONG_ZEROS,
    WRONG
  }

  private record Subject(String group, Scheme scheme, int checkBits, boolean eitherPolarity) {
    /** With the command line's default T. */
    Decoder decoder() {
      DecoderSettings settings =
          DecoderSettings.defaults()
              .withRescue(RESCUE)
              .withDefaultAttemptsUpTo(DecoderSettings.safeAttempts(checkBits));
      return scheme.plan(VectorEngine.best(), settings.withEitherPolarity(eitherPolarity)).get();
    }
  }

  private final SplittableRandom random = new SplittableRandom(1);
  private final Map<String, int[]> counts = new TreeMap<>();

  private IdleStudy() {}

  public static void main(String[] args) {
    List<Subject> subjects = subjects();
    int each = (args.length > 0 ? Integer.parseInt(args[0]) : 100_000) / subjects.size();
    IdleStudy study = new IdleStudy();
    subjects.forEach(subject -> study.run(subject, each));
    System.out.printf("%-32s %s%n", "", Arrays.toString(Outcome.values()));
    study.counts.forEach(
        (name, outcomes) -> System.out.printf("%-32s %s%n", name, Arrays.toString(outcomes)));
  }

  private static List<Subject> subjects() {
    List<Subject> subjects = new ArrayList<>();
    for (int length = 64; length <= 2048; length *= 2) {
      for (String name : List.of("crc8", "crc16", "nr-crc24c", "crc32")) {
        Crc crc = Crc.parse(name);
        int half = Math.min(length / 2, length * 3 / 4 - crc.width());
        List<PolarCode.Builder> forms =
            List.of(
                PolarCode.builder(length, half),
                PolarCode.builder(length, half).bitReversed(true).positiveIsOne(true),
                PolarCode.builder(length, length / 8).systematic(true));
        for (PolarCode.Builder form : forms) {
          PolarCode code = form.crc(crc).build();
          String group = "CRC-%02d, N %s".formatted(crc.width(), length > 128 ? "> 128" : "<= 128");
          subjects.add(new Subject(group, Scheme.of(code), crc.width(), code.systematic()));
        }
      }
    }
    subjects.add(new Subject("nr-pbch", new Pbch(new Beam(1, Beam.NONE, 8), false), 24, false));
    subjects.add(new Subject("nr-pbch", new Pbch(new Beam(1, Beam.SEARCH, 8), false), 21, false));
    subjects.add(new Subject("nr-pdcch", pdcch(216, Rntis.parse(1)), 24, false));
    subjects.add(new Subject("nr-pdcch", pdcch(108, Rntis.UNKNOWN), 8, false));
    subjects.add(new Subject("nr-pdcch", pdcch(432, Rntis.UNKNOWN), 8, false));
    subjects.add(new Subject("nr-uci", new Uci(16, 108, false), 6, false));
    subjects.add(new Subject("nr-uci", new Uci(20, 54, false), 11, false));
    subjects.add(new Subject("nr-uci", new Uci(200, 400, false), 11, false));
    return subjects;
  }

  private static Pdcch pdcch(int frameLength, Rntis rntis) {
    return new Pdcch(39, frameLength, rntis, FrameScrambling.DESCRAMBLED, false);
  }

  private void run(Subject subject, int frames) {
    Decoder decoder = subject.decoder();
    Scheme scheme = subject.scheme();
    Encoder encoder = scheme.newEncoder();
    float[][] clean = new float[2 * frames][scheme.frameLength()];
    Input[] inputs = new Input[clean.length];
    Job[] jobs = new Job[clean.length];
    for (int i = 0; i < jobs.length; i++) {
      inputs[i] = i < frames ? Input.values()[i % 4] : Input.NOISE;
      jobs[i] = new Job().input(frame(inputs[i], scheme, encoder, clean[i]), 0);
    }
    decoder.decode(jobs, jobs.length, Supervisor.NONE);
    for (int i = 0; i < jobs.length; i++) {
      int outcome = outcome(jobs[i], encoder, clean[i]).ordinal();
      String group = subject.group() + (inputs[i] == Input.NOISE ? ", noise" : ", idle");
      for (String row : List.of(inputs[i].name(), "by code: " + group)) {
        counts.computeIfAbsent(row, name -> new int[Outcome.values().length])[outcome]++;
      }
    }
  }

  private static Outcome outcome(Job job, Encoder encoder, float[] clean) {
    if (job.status() != Status.OK) {
      return Outcome.NO_PAYLOAD;
    }
    byte[] payload = job.payload();
    float[] word = new float[clean.length];
    encoder.encode(payload, word);
    long agreeing = IntStream.range(0, word.length).filter(i -> word[i] * clean[i] > 0).count();
    long opposed = IntStream.range(0, word.length).filter(i -> word[i] * clean[i] < 0).count();
    if ((job.inverted() ? opposed : agreeing) == word.length) {
      return Outcome.RIGHT;
    }
    return Arrays.equals(payload, new byte[payload.length]) ? Outcome.WRONG_ZEROS : Outcome.WRONG;
  }

  /** Writes the signal of unit power to {@code clean}, and returns what is received. */
  private float[] frame(Input input, Scheme scheme, Encoder encoder, float[] clean) {
    switch (input) {
      case OFFSET -> Arrays.fill(clean, random.nextBoolean() ? 1 : -1);
      case PATTERN -> pattern(clean);
      case TONE -> tone(clean);
      case ONE_SIDED -> {
        byte[] payload = new byte[Bits.bytesFor(scheme.payloadBits())];
        random.nextBytes(payload);
        encoder.encode(payload, clean);
      }
      case NOISE -> {}
    }
    double snrDb = random.nextDouble(input == Input.ONE_SIDED ? 6 : -6, 20);
    boolean noiseless = input != Input.NOISE && random.nextInt(4) == 0;
    double deviation = noiseless ? 0 : Math.pow(10, -snrDb / 20);
    int form = random.nextInt(4);
    float[] received = new float[clean.length];
    for (int i = 0; i < clean.length; i++) {
      double value = clean[i] + deviation * random.nextGaussian();
      received[i] = (float) (input == Input.ONE_SIDED ? oneSided(form, value) : value);
    }
    return received;
  }

  /** Bits, 0 to 15, 0 to 255, or a probability. */
  private static double oneSided(int form, double value) {
    return switch (form) {
      case 0 -> value > 0 ? 1 : 0;
      case 1 -> Math.max(0, Math.min(15, Math.rint(7.5 + 4 * value)));
      case 2 -> Math.max(0, Math.min(255, Math.rint(127.5 + 32 * value)));
      default -> 1 / (1 + Math.exp(-4 * value));
    };
  }

  /** Bits with a period of 2 to 32, but no more than a quarter frame, and not all equal. */
  private void pattern(float[] clean) {
    int period = random.nextInt(2, Math.min(32, clean.length / 4) + 1);
    long bits = random.nextLong(1, (1L << period) - 1);
    for (int i = 0; i < clean.length; i++) {
      clean[i] = 1 - 2 * (bits >> (i % period) & 1);
    }
  }

  /** Half have a whole number of values in a cycle, and a quarter an offset. */
  private void tone(float[] clean) {
    double frequency = random.nextBoolean() ? 1.0 / random.nextInt(3, 65) : random.nextDouble(0.5);
    double phase = random.nextDouble(2 * Math.PI);
    double offset = random.nextInt(4) == 0 ? random.nextDouble(-1, 1) : 0;
    for (int i = 0; i < clean.length; i++) {
      clean[i] = (float) (offset + Math.sqrt(2) * Math.cos(2 * Math.PI * frequency * i + phase));
    }
  }
}
