package org.polarflip.decode;

import java.util.SplittableRandom;
import org.polarflip.code.Construction;
import org.polarflip.code.Encoder;
import org.polarflip.code.PolarCode;

/** Distinct noisy frames of a rate-1/2 code with CRC-16, built at the channel's SNR. */
public final class FramePool {
  /** 32 MB of floats: they come from memory, not from a core's cache. */
  private static final int VALUES = 8 << 20;

  private final PolarCode code;
  private final float[] llrs = new float[VALUES];
  private final byte[] bytes = new byte[VALUES];
  private int next;

  public FramePool(int length, double ebN0Db) {
    code = PolarCode.builder(length, length / 2).construction(Construction.GA, ebN0Db).build();
    fill(code, ebN0Db);
  }

  /** The paper's code for 2.5 dB, on a channel of another SNR. */
  public FramePool(double ebN0Db) {
    code = PolarCode.builder(1024, 512).build();
    fill(code, ebN0Db);
  }

  private void fill(PolarCode code, double ebN0Db) {
    SplittableRandom random = new SplittableRandom(1);
    Encoder encoder = Scheme.of(code).newEncoder();
    double snr = Math.pow(10, ebN0Db / 10);
    byte[] payload = new byte[code.payloadBits() / 8];
    float[] symbols = new float[code.length()];
    for (int at = 0; at < VALUES; at += symbols.length) {
      random.nextBytes(payload);
      encoder.encode(payload, symbols);
      for (int i = 0; i < symbols.length; i++) {
        llrs[at + i] = (float) (2 * snr * symbols[i] + 2 * Math.sqrt(snr) * random.nextGaussian());
        bytes[at + i] = (byte) Math.max(-127, Math.min(127, Math.round(4 * llrs[at + i])));
      }
    }
  }

  public PolarCode code() {
    return code;
  }

  /** Points a job at the next frame. */
  public Job nextFloats(Job job) {
    return job.input(llrs, advance());
  }

  public Job nextBytes(Job job) {
    return job.input(bytes, advance());
  }

  private int advance() {
    next = (next + code.length()) % VALUES;
    return next;
  }
}
