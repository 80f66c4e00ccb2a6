package org.polarflip.testing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.polarflip.code.Encoder;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.Job;
import org.polarflip.decode.Status;
import org.polarflip.decode.Supervisor;
import org.polarflip.frame.Framer;
import org.polarflip.frame.SoftFrame;
import org.polarflip.link.FramingSettings;
import org.polarflip.link.LinkSpec;
import org.polarflip.link.Topic;

/**
 * Sends a link's frames as bursts of symbols amid noise, each with its own carrier, and counts what
 * the receiver makes of them. Only the code's encoder is the product's.
 */
public final class Bursts {
  /** A burst as it was sent, and as a receiver would have it that knew carrier, gain and noise. */
  @SuppressWarnings("ArrayRecordComponent")
  public record Burst(byte[] payload, double offset, float[] received, float[] exactLlrs) {}

  /** Of so many bursts. Stray frames are those that were cut where no burst is. */
  public record Counts(int sent, int lost, int wrong, int missed, int stray, double offsetError) {}

  private final LinkSpec spec;
  private final Points points;
  private final SplittableRandom random;
  private final Encoder encoder;
  private final int[] syncBits;
  private final double noise;

  /** The largest offset in cycles a symbol; a negative one means a locked carrier. */
  public double maxOffset = 0.01;

  /** The deviation of the phase's random walk from one symbol to the next. */
  public double phaseNoiseDegrees;

  /** By how much the offset changes over a burst, in cycles a symbol. */
  public double drift;

  /** Noise of this many times the signal's amplitude covers 3 to 33% of each frame. */
  public double pulse;

  /** The most symbols of noise before a burst. */
  public int mostGap = 200;

  public double scale = 1;

  public Bursts(LinkSpec spec, Points points, double ebN0Db, long seed) {
    this.spec = spec;
    this.points = points;
    random = new SplittableRandom(seed);
    encoder = spec.scheme().newEncoder();
    String word = spec.find(FramingSettings.SYNC_WORD);
    byte[] bytes = HexFormat.of().parseHex(word == null ? "" : word);
    syncBits =
        IntStream.range(0, 8 * bytes.length).map(i -> bytes[i / 8] >> (7 - i % 8) & 1).toArray();
    double bitsPerSymbol =
        (double) points.bits * spec.scheme().payloadBits() / spec.scheme().frameLength();
    noise = 1 / (bitsPerSymbol * Math.pow(10, ebN0Db / 10));
  }

  /** A burst with a random payload: the sync word and the frame. */
  public Burst next() {
    return send(spec.scheme().payloadSize().random(random));
  }

  public Burst send(byte[] payload) {
    float[] signs = new float[spec.scheme().frameLength()];
    encoder.encode(payload, signs);
    boolean positiveIsOne = spec.scheme().code().positiveIsOne();
    int[] bits =
        IntStream.range(0, signs.length).map(i -> signs[i] > 0 == positiveIsOne ? 1 : 0).toArray();
    double[][] sync = points.map(syncBits);
    double[][] data = points.map(bits);
    double[][] symbols = Arrays.copyOf(sync, sync.length + data.length);
    System.arraycopy(data, 0, symbols, sync.length, data.length);
    addNoise(symbols, 0, symbols.length, noise);
    if (pulse > 0) {
      int length = (int) (data.length * random.nextDouble(0.03, 0.33));
      int from = sync.length + random.nextInt(data.length - length);
      addNoise(symbols, from, from + length, pulse * pulse);
    }
    double offset = maxOffset <= 0 ? 0 : random.nextDouble(-maxOffset, maxOffset);
    return new Burst(payload, offset, onCarrier(symbols, offset), points.llrs(data, noise));
  }

  private void addNoise(double[][] symbols, int from, int to, double power) {
    for (int n = from; n < to; n++) {
      symbols[n][0] += Math.sqrt(power / 2) * random.nextGaussian();
      symbols[n][1] += Math.sqrt(power / 2) * random.nextGaussian();
    }
  }

  private float[] onCarrier(double[][] symbols, double offset) {
    float[] parts = new float[2 * symbols.length];
    double phase = maxOffset < 0 ? 0 : random.nextDouble(2 * Math.PI);
    for (int n = 0; n < symbols.length; n++) {
      double cos = scale * Math.cos(phase);
      double sin = scale * Math.sin(phase);
      parts[2 * n] = (float) (symbols[n][0] * cos - symbols[n][1] * sin);
      parts[2 * n + 1] = (float) (symbols[n][0] * sin + symbols[n][1] * cos);
      phase += 2 * Math.PI * (offset + drift * ((double) n / symbols.length - 0.5));
      phase += Math.toRadians(phaseNoiseDegrees) * random.nextGaussian();
    }
    return parts;
  }

  /**
   * Puts symbols on a carrier that starts at a phase in radians and turns by so many cycles a
   * symbol.
   *
   * @return the phase at which the next symbols go on
   */
  public static double turn(float[] parts, double firstPhase, double offset) {
    double phase = firstPhase;
    for (int i = 0; i < parts.length; i += 2, phase += 2 * Math.PI * offset) {
      double re = parts[i] * Math.cos(phase) - parts[i + 1] * Math.sin(phase);
      parts[i + 1] = (float) (parts[i] * Math.sin(phase) + parts[i + 1] * Math.cos(phase));
      parts[i] = (float) re;
    }
    return phase;
  }

  /** So many symbols of noise alone. */
  public float[] noise(int symbols) {
    float[] parts = new float[2 * symbols];
    for (int i = 0; i < parts.length; i++) {
      parts[i] = (float) (scale * Math.sqrt(noise / 2) * random.nextGaussian());
    }
    return parts;
  }

  /** Decodes one frame, of symbols or of soft values. */
  public static Job decode(Decoder decoder, SoftFrame frame) {
    Job job =
        frame.holdsSymbols()
            ? new Job().inputSymbols(frame.values(), frame.offset(), frame.length() / 2)
            : new Job().input(frame.values(), frame.offset());
    decoder.decode(new Job[] {job}, 1, Supervisor.NONE);
    return job;
  }

  /** Sends so many bursts in one stream, in which the receiver has to find them. */
  public Counts receive(int count) {
    Framer framer = FramingSettings.framer(spec);
    Decoder decoder = spec.link().newDecoder();
    Tally tally = new Tally();
    for (int i = 0; i < count; i++) {
      Burst burst = next();
      float[] gap = noise(syncBits.length == 0 ? 0 : random.nextInt(mostGap + 1));
      long start = (framer.position() + gap.length) / 2 + points.map(syncBits).length;
      List<SoftFrame> frames = new ArrayList<>();
      framer.push(gap, 0, gap.length, frames::add);
      framer.push(burst.received, 0, burst.received.length, frames::add);
      boolean found = false;
      for (SoftFrame frame : frames) {
        boolean own = frame.streamOffset() == start * points.bits;
        found |= own;
        tally.stray += own ? 0 : 1;
        tally.add(burst, decode(decoder, frame));
      }
      tally.missed += found ? 0 : 1;
    }
    return tally.of(count);
  }

  /** The same frames as exact LLRs, for the link's decoder of soft values. */
  public Counts receiveWithKnownChannel(int count) {
    Decoder decoder = spec.without(s -> s.topic() == Topic.SYMBOLS).link().newDecoder();
    Tally tally = new Tally();
    for (int i = 0; i < count; i++) {
      Burst burst = next();
      noise(syncBits.length == 0 ? 0 : random.nextInt(mostGap + 1));
      tally.add(burst, decode(decoder, new SoftFrame(burst.exactLlrs)));
    }
    return tally.of(count);
  }

  private static final class Tally {
    int right;
    int wrong;
    int missed;
    int stray;
    double squaredOffsetErrors;

    void add(Burst burst, Job job) {
      if (job.status() == Status.OK && Arrays.equals(job.payload(), burst.payload)) {
        right++;
        squaredOffsetErrors += Math.pow(job.carrierOffset() - burst.offset, 2);
      } else if (job.status() == Status.OK) {
        wrong++;
      }
    }

    Counts of(int sent) {
      return new Counts(
          sent, sent - right - wrong, wrong, missed, stray, Math.sqrt(squaredOffsetErrors / right));
    }
  }
}
