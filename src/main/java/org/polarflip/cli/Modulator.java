package org.polarflip.cli;

import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.code.Encoder;
import org.polarflip.decode.Scheme;
import org.polarflip.frame.SampleType;
import org.polarflip.frame.SyncWord;

/** Turns payloads into the soft values that a demodulator would give. Not thread-safe. */
final class Modulator {
  private static final double MAX_SNR_DB = 100;

  /** An integer type has room for the symbol and this much noise. */
  private static final double HEADROOM_DEVIATIONS = 3;

  private final Encoder encoder;
  private final float[] symbols;
  private final float[] sync;
  private final double sigma;
  private final double amplitude;
  private final SplittableRandom noise;

  /** Floats are true LLRs, or +1 and -1 if there is no Eb/N0; integers fill their range. */
  Modulator(
      Scheme scheme,
      @Nullable SyncWord word,
      @Nullable Double ebN0Db,
      SampleType type,
      SplittableRandom noise) {
    if (ebN0Db != null && !(Math.abs(ebN0Db) <= MAX_SNR_DB)) {
      throw new BadInputException("--snr " + ebN0Db + " dB is out of range; use -100 to 100");
    }
    this.noise = noise;
    encoder = scheme.newEncoder();
    symbols = new float[scheme.frameLength()];
    sync = new float[word == null ? 0 : word.bits()];
    for (int i = 0; word != null && i < sync.length; i++) {
      sync[i] = word.sign(i, false);
    }
    double rate = (double) scheme.payloadBits() / scheme.frameLength();
    sigma = ebN0Db == null ? 0 : Math.sqrt(1 / (2 * rate * StrictMath.pow(10, ebN0Db / 10)));
    if (type.isFloat()) {
      amplitude = sigma == 0 ? 1 : 2 / (sigma * sigma);
    } else {
      amplitude = ((1L << (Byte.SIZE * type.bytes() - 1)) - 1) / (1 + HEADROOM_DEVIATIONS * sigma);
    }
  }

  /** Values in a frame, its sync word included. */
  int length() {
    return sync.length + symbols.length;
  }

  float[] modulate(byte[] payload) {
    encoder.encode(payload, symbols);
    float[] values = new float[length()];
    System.arraycopy(sync, 0, values, 0, sync.length);
    System.arraycopy(symbols, 0, values, sync.length, symbols.length);
    for (int i = 0; i < values.length; i++) {
      values[i] =
          (float) (amplitude * (values[i] + (sigma == 0 ? 0 : sigma * noise.nextGaussian())));
    }
    return values;
  }
}
