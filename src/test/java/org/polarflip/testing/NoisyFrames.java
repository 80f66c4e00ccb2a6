package org.polarflip.testing;

import java.util.SplittableRandom;
import org.polarflip.code.Encoder;
import org.polarflip.decode.Scheme;

/** Seeded random payloads, sent as BPSK over AWGN and received as true LLRs. */
public final class NoisyFrames {
  /** A payload and what was received of it. */
  public record Frame(byte[] payload, float[] llrs) {}

  private final Scheme scheme;
  private final Encoder encoder;
  private final SplittableRandom random;
  private final double sigma;

  public NoisyFrames(Scheme scheme, double ebN0Db, long seed) {
    this.scheme = scheme;
    this.encoder = scheme.newEncoder();
    this.random = new SplittableRandom(seed);
    double esN0 = Math.pow(10, ebN0Db / 10) * scheme.payloadBits() / scheme.frameLength();
    this.sigma = Math.sqrt(1 / (2 * esN0));
  }

  public Frame next() {
    byte[] payload = new byte[(scheme.payloadBits() + 7) / 8];
    random.nextBytes(payload);
    payload[payload.length - 1] &= (byte) (0xFF << (-scheme.payloadBits() & 7));
    float[] llrs = new float[scheme.frameLength()];
    encoder.encode(payload, llrs);
    for (int i = 0; i < llrs.length; i++) {
      llrs[i] = (float) (2 * (llrs[i] + sigma * random.nextGaussian()) / (sigma * sigma));
    }
    return new Frame(payload, llrs);
  }
}
