package org.polarflip.tool.simulate;

import java.util.Arrays;
import org.polarflip.signal.symbols.Modulation;

/**
 * A channel whose frames reach the decoder as complex symbols, so that the receiver finds gain and
 * noise itself. Where it searches the carrier, each frame has a phase of its own, and an offset
 * anywhere in the range of the search. The frame's start is known.
 *
 * @param name of the modulation
 */
public record SymbolChannel(String name, Modulation modulation) {
  /** With this gain the parts of a QPSK symbol are +1 and -1, as a {@link Disturbance} expects. */
  private static final float GAIN = (float) Math.sqrt(2);

  /** The symbols in a frame of so many soft values, with its sync word. */
  public int symbols(int frameLength) {
    return modulation.leadSymbols() + modulation.symbolsFor(frameLength);
  }

  /**
   * Sends a frame's +1 and -1, and writes the symbols as I and Q in turn.
   *
   * @param valueEsN0 the energy for each soft value over N0, as a ratio
   */
  void transmit(
      float[] signs,
      double valueEsN0,
      Disturbance disturbance,
      RandomSource random,
      float[] received) {
    float[] sent = modulation.mapWithSyncWord(signs);
    double esN0 = valueEsN0 * modulation.constellation().bitsPerSymbol();
    float deviation = (float) Math.sqrt(1 / esN0);
    boolean turns = modulation.searchesCarrier();
    double phase = turns ? 2 * Math.PI * random.uniform() : 0;
    double step = 2 * Math.PI * modulation.maxOffset() * (2 * random.uniform() - 1);
    random.gaussians(received);
    for (int i = 0; i < sent.length; i += 2, phase += step) {
      rotate(sent, i, phase);
      for (int part = i; part < i + 2; part++) {
        sent[part] *= GAIN;
        received[part] = sent[part] + deviation * received[part];
      }
    }
    disturbance.apply(sent, 1, random, received);
  }

  /** Turns the symbol whose I has this index. */
  static void rotate(float[] symbols, int index, double radians) {
    double cos = StrictMath.cos(radians);
    double sin = StrictMath.sin(radians);
    float x = symbols[index];
    symbols[index] = (float) (x * cos - symbols[index + 1] * sin);
    symbols[index + 1] = (float) (x * sin + symbols[index + 1] * cos);
  }

  /** All that decides a count. Saved counts are found by this text. */
  @Override
  public String toString() {
    String text = name;
    if (modulation.searchesCarrier()) {
      text += " max-offset=" + NumberStyle.plain(modulation.maxOffset());
    }
    if (modulation.leadSymbols() > 0) {
      text +=
          " sync-symbols=%d-%08x"
              .formatted(modulation.leadSymbols(), Arrays.hashCode(modulation.syncSymbols()));
    }
    return text;
  }
}
