package org.polarflip.tool.bench;

import java.util.SplittableRandom;
import org.polarflip.code.Awgn;
import org.polarflip.code.Bits;
import org.polarflip.code.Encoder;
import org.polarflip.decode.Scheme;
import org.polarflip.decode.guard.OperatingPoint;

/** A seeded pool of distinct frames of true LLRs, BPSK on AWGN, that repeats without end. */
public final class TestSignal {
  /** So many distinct frames do not fit into a core's cache, just as real ones would not. */
  private static final int MAX_FRAMES = 8192;

  private static final long MAX_BYTES = 32 << 20;

  /** The share of frames that SC loses at the usual SNR; for the paper's code that is 2.5 dB. */
  private static final double USUAL_SC_ERROR_RATE = 0.025;

  private final float[][] frames;
  private final byte[][] payloads;

  /** Interference or fading that is applied to a frame on top of the noise. */
  public interface Impairment {
    /** Changes what was received of these symbols, in which they have this amplitude. */
    void apply(float[] sent, float amplitude, float[] received);
  }

  /** With a share of the frames, evenly spread, replaced by noise alone. */
  public TestSignal(Scheme scheme, double ebN0Db, double noiseShare) {
    this(scheme, ebN0Db, noiseShare, (sent, amplitude, received) -> {});
  }

  public TestSignal(Scheme scheme, double ebN0Db, double noiseShare, Impairment impairment) {
    long bytes = Math.min(MAX_BYTES, Runtime.getRuntime().maxMemory() / 8);
    int count =
        (int)
            Math.max(1, Math.min(MAX_FRAMES, bytes / ((long) Float.BYTES * scheme.frameLength())));
    Awgn channel = Awgn.atEbN0(ebN0Db, scheme.payloadBits(), scheme.frameLength());
    SplittableRandom random = new SplittableRandom(1);
    Encoder encoder = scheme.newEncoder();
    frames = new float[count][scheme.frameLength()];
    payloads = new byte[count][Bits.bytesFor(scheme.payloadBits())];
    for (int i = 0; i < count; i++) {
      Bits.randomPayload(payloads[i], scheme.payloadBits(), random);
      if ((int) ((i + 1) * noiseShare) == (int) (i * noiseShare)) {
        encoder.encode(payloads[i], frames[i]);
      }
      float[] sent = frames[i].clone();
      channel.transmit(frames[i], channel.llrMean(), random);
      impairment.apply(sent, (float) channel.llrMean(), frames[i]);
    }
  }

  /** An Eb/N0, to 0.1 dB, at which the scheme works but flips matter. */
  public static double usualEbN0Db(Scheme scheme) {
    double esN0Db = OperatingPoint.withScErrorRate(scheme.code(), USUAL_SC_ERROR_RATE).esN0Db();
    return Math.round(
            10 * (esN0Db + 10 * Math.log10((double) scheme.frameLength() / scheme.payloadBits())))
        / 10.0;
  }

  public float[] frame(long index) {
    return frames[(int) (index % frames.length)];
  }

  public byte[] payload(long index) {
    return payloads[(int) (index % frames.length)];
  }
}
