package org.polarflip.link;

import java.math.BigInteger;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.polarflip.code.Encoder;
import org.polarflip.frame.FrameIntake;
import org.polarflip.frame.Framer;
import org.polarflip.frame.SampleType;
import org.polarflip.receiver.Link;

/**
 * From the bytes of 32 KiB messages to frames of the paper's code at 2.5 dB. An operation is one
 * soft value, so a score is millions of values a second.
 */
@State(Scope.Thread)
@Fork(1)
@Warmup(iterations = 5, time = 1)
@Measurement(iterations = 3, time = 1)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
public class FramingBenchmark {
  private static final int VALUES = 1 << 20;
  private static final int MESSAGE_BYTES = 8191 * Float.BYTES;
  private static final double SIGMA = Math.pow(10, -2.5 / 20);

  /** Unmarked frames, cut blindly or with the search; or the bits and modulation of a sync word. */
  @Param({"fixed", "search", "16", "32", "64", "128", "64-qpsk", "128-qpsk"})
  public String framing = "";

  private final byte[] bytes = new byte[VALUES * Float.BYTES];
  private Framer framer;
  private int frames;
  private final FrameIntake intake = frame -> frames++;

  @Setup
  public void setUp() {
    Link link = LinkSpec.DEFAULTS.link();
    String word =
        switch (framing.replace("-qpsk", "")) {
          case "16" -> "EB90";
          case "32" -> "1ACFFC1D";
          case "64" -> "034776C7272895B0";
          case "128" -> "034776C7272895B09D1C4A7E33B8F052";
          default -> null;
        };
    LinkSpec spec = LinkSpec.DEFAULTS.with("qpsk", framing.endsWith("qpsk"));
    spec = word == null ? spec : spec.set(FramingSettings.SYNC_WORD, word);
    framer = FramingSettings.framer(framing.equals("search") ? FramingSettings.live(spec) : spec);
    SampleType.F32.write(stream(link, word), 0, VALUES, bytes, 0);
    run();
    if (frames < 0.95 * VALUES / (link.scheme().frameLength() + 128)) {
      throw new IllegalStateException("found only " + frames + " frames");
    }
  }

  private static float[] stream(Link link, String word) {
    SplittableRandom random = new SplittableRandom(1);
    Encoder encoder = link.scheme().newEncoder();
    byte[] payload = new byte[link.scheme().payloadBits() / Byte.SIZE];
    float[] frame = new float[link.scheme().frameLength()];
    int wordBits = word == null ? 0 : 4 * word.length();
    float[] values = new float[VALUES];
    for (int at = 0; at + wordBits + frame.length <= VALUES; at += frame.length) {
      for (int bit = wordBits - 1; bit >= 0; bit--) {
        values[at++] = new BigInteger(word, 16).testBit(bit) ? -1 : 1;
      }
      random.nextBytes(payload);
      encoder.encode(payload, frame);
      System.arraycopy(frame, 0, values, at, frame.length);
    }
    for (int i = 0; i < VALUES; i++) {
      values[i] += (float) (SIGMA * random.nextGaussian());
    }
    return values;
  }

  @Benchmark
  @OperationsPerInvocation(VALUES)
  public int run() {
    for (int at = 0; at < bytes.length; at += MESSAGE_BYTES) {
      framer.push(SampleType.F32, bytes, at, Math.min(MESSAGE_BYTES, bytes.length - at), intake);
    }
    return frames;
  }
}
