package org.polarflip.receiver.warmup;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.polarflip.code.Awgn;
import org.polarflip.code.Encoder;
import org.polarflip.decode.Scheme;
import org.polarflip.decode.guard.OperatingPoint;
import org.polarflip.decode.symbols.SymbolDecoder;
import org.polarflip.frame.SoftFrame;
import org.polarflip.receiver.Link;
import org.polarflip.signal.symbols.Modulation;

/** Warm-up frames that take a decoder down all its paths, from clean ones to noise and silence. */
final class WarmUpFrames {
  /** The counts are prime, so that each batch of a warm-up gets another mix of frames. */
  private static final int MAX_FRAMES = 509;

  private static final int MIN_FRAMES = 31;

  /** Long codes get fewer frames, to keep them to about 2 MiB. */
  private static final int MAX_VALUES = 1 << 19;

  /** One frame in so many is noise alone, and one in so many is disturbed. Any small primes do. */
  private static final int NOISE_ONE_IN = 29;

  private static final int DISTURBED_ONE_IN = 13;

  /** A link that takes symbols takes soft values too, and gets them in one frame of so many. */
  private static final int SOFT_ONE_IN = 7;

  /**
   * The frames' SNRs above the code's waterfall. Most frames need no flip, as on a link that works.
   */
  private static final double[] MARGINS_DB = {2, 0.5, 3, 1, 0, 2, 1, 10, 1, -0.5, 2, 1, 40, 0.5, 1};

  private WarmUpFrames() {}

  static SoftFrame[] of(Link link) {
    Scheme scheme = link.scheme();
    Modulation modulation = link.modulation();
    int count = Math.max(MIN_FRAMES, Math.min(MAX_FRAMES, MAX_VALUES / scheme.frameLength()));
    double waterfallDb = OperatingPoint.waterfall(scheme.code()).esN0Db();
    // Awgn adds noise for values of +1 and -1, which a symbol's power of 1 makes its Es/N0 too.
    double symbolWaterfallDb =
        modulation == null ? 0 : 10 * Math.log10(SymbolDecoder.waterfallEsN0(scheme, modulation));
    SplittableRandom random = new SplittableRandom(1);
    Encoder encoder = scheme.newEncoder();
    SoftFrame[] frames = new SoftFrame[count];
    for (int i = 0; i < count; i++) {
      float[] frame = new float[scheme.frameLength()];
      encoder.encode(scheme.payloadSize().random(random), frame);
      boolean symbols = modulation != null && i % SOFT_ONE_IN != 0;
      frame = modulation != null && symbols ? modulation.mapWithSyncWord(frame) : frame;
      if ((i + 1) % NOISE_ONE_IN == 0) {
        Arrays.fill(frame, 0);
      }
      double esN0Db =
          (symbols ? symbolWaterfallDb : waterfallDb) + MARGINS_DB[i % MARGINS_DB.length];
      new Awgn(esN0Db).transmit(frame, 1, random);
      if ((i + 1) % DISTURBED_ONE_IN == 0) {
        disturb(frame, i / DISTURBED_ONE_IN);
      }
      frames[i] = new SoftFrame(frame).holdsSymbols(symbols).streamOffset(i);
    }
    Arrays.fill(frames[0].values(), 0);
    frames[1].values()[0] = Float.NaN;
    frames[2].values()[0] = Float.POSITIVE_INFINITY;
    return frames;
  }

  /** A frame that is plainly a signal, but 1 dB below the waterfall, where flips seldom help. */
  static float[] tooWeak(Scheme scheme) {
    SplittableRandom random = new SplittableRandom(1);
    float[] frame = new float[scheme.frameLength()];
    scheme.newEncoder().encode(scheme.payloadSize().random(random), frame);
    new Awgn(OperatingPoint.waterfall(scheme.code()).esN0Db() - 1).transmit(frame, 1, random);
    return frame;
  }

  /** Adds a pulse, an offset, a fade or a slip, so that rescue's hypotheses are compiled too. */
  private static void disturb(float[] frame, int kind) {
    for (int i = frame.length / 3; i < frame.length; i++) {
      float value = frame[i];
      frame[i] =
          switch (kind % 4) {
            case 0 -> i < 0.4 * frame.length ? 8 * frame[i / 2] : value;
            case 1 -> value + 0.7f;
            case 2 -> value / 4;
            default -> -value;
          };
    }
  }
}
