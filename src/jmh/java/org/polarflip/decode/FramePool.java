package org.polarflip.decode;

import java.util.SplittableRandom;
import org.polarflip.code.Construction;
import org.polarflip.code.Encoder;
import org.polarflip.code.PolarCode;

/** Distinct noisy frames of a code with CRC-16, as floats and as bytes. */
final class FramePool {
  /** 32 MB of floats: they come from memory, not from a core's cache. */
  private static final int VALUES = 8 << 20;

  private final PolarCode code;
  private final float[] llrs = new float[VALUES];
  private final byte[] bytes = new byte[VALUES];
  private int next;

  /** The code is built for one Eb/N0, and the channel has the other. */
  FramePool(int length, int payloadBits, double designEbN0Db, double ebN0Db) {
    code =
        PolarCode.builder(length, payloadBits).construction(Construction.GA, designEbN0Db).build();
    SplittableRandom random = new SplittableRandom(1);
    Encoder encoder = Scheme.of(code).newEncoder();
    double snr = 2.0 * payloadBits / length * Math.pow(10, ebN0Db / 10);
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

  /** Of the paper's code. */
  FramePool(double designEbN0Db, double ebN0Db) {
    this(1024, 512, designEbN0Db, ebN0Db);
  }

  PolarCode code() {
    return code;
  }

  /** Points a job at the next frame. */
  Job nextFloats(Job job) {
    return job.input(llrs, advance());
  }

  Job nextBytes(Job job) {
    return job.input(bytes, advance());
  }

  private int advance() {
    next = (next + code.length()) % VALUES;
    return next;
  }
}
