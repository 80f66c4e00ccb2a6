package org.polarflip.tool.transmit;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import org.polarflip.code.Awgn;
import org.polarflip.code.Bits;
import org.polarflip.code.Encoder;
import org.polarflip.decode.Scheme;
import org.polarflip.frame.SampleType;
import org.polarflip.frame.SyncWord;

/** Turns payloads into the soft values that a demodulator would give. Not thread-safe. */
public final class Modulator {
  /** An integer type's range holds the symbol plus this many standard deviations of noise. */
  private static final double HEADROOM_DEVIATIONS = 3;

  private final Scheme scheme;
  private final Encoder encoder;
  private final float[] symbols;
  private final float[] sync;
  private final @Nullable Awgn channel;
  private final double amplitude;
  private final SplittableRandom noise;

  /** Floats are true LLRs, or +1 and -1 if there is no Eb/N0; integers fill their range. */
  public Modulator(
      Scheme scheme,
      @Nullable SyncWord word,
      @Nullable Double ebN0Db,
      SampleType type,
      SplittableRandom noise) {
    this.scheme = scheme;
    this.noise = noise;
    encoder = scheme.newEncoder();
    symbols = new float[scheme.frameLength()];
    sync = new float[word == null ? 0 : word.bits()];
    for (int i = 0; word != null && i < sync.length; i++) {
      sync[i] = word.sign(i, false);
    }
    channel =
        ebN0Db == null ? null : Awgn.atEbN0(ebN0Db, scheme.payloadBits(), scheme.frameLength());
    if (type.isFloat()) {
      amplitude = channel == null ? 1 : channel.llrMean();
    } else {
      double sigma = channel == null ? 0 : channel.sigma();
      amplitude = ((1L << (Byte.SIZE * type.bytes() - 1)) - 1) / (1 + HEADROOM_DEVIATIONS * sigma);
    }
  }

  /** Values in a frame, its sync word included. */
  public int length() {
    return sync.length + symbols.length;
  }

  /** The bits of the frames for some payloads that stand end to end, one bit in each byte. */
  public byte[] bits(byte[] payloads) {
    int size = Bits.bytesFor(scheme.payloadBits());
    boolean positiveIsOne = scheme.code().positiveIsOne();
    byte[] bits = new byte[payloads.length / size * length()];
    for (int from = 0, at = 0; at < bits.length; from += size) {
      for (float value : modulate(Arrays.copyOfRange(payloads, from, from + size))) {
        bits[at++] = (byte) ((value > 0) == positiveIsOne ? 1 : 0);
      }
    }
    return bits;
  }

  float[] modulate(byte[] payload) {
    encoder.encode(payload, symbols);
    float[] values = new float[length()];
    System.arraycopy(sync, 0, values, 0, sync.length);
    System.arraycopy(symbols, 0, values, sync.length, symbols.length);
    if (channel != null) {
      channel.transmit(values, amplitude, noise);
      return values;
    }
    for (int i = 0; i < values.length; i++) {
      values[i] = (float) (amplitude * values[i]);
    }
    return values;
  }
}
