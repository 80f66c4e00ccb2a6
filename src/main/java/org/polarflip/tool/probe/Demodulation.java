package org.polarflip.tool.probe;

import static org.polarflip.link.SymbolSettings.SEARCHES_CARRIER;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.polarflip.frame.FrameIntake;
import org.polarflip.frame.Framer;
import org.polarflip.frame.SoftFrame;
import org.polarflip.link.FramingSettings;
import org.polarflip.link.LinkSpec;
import org.polarflip.link.SymbolSettings;
import org.polarflip.signal.symbols.BlindDemodulator;
import org.polarflip.signal.symbols.ChannelEstimate;
import org.polarflip.signal.symbols.Constellation;
import org.polarflip.signal.symbols.Modulation;

/**
 * One way to turn complex symbols into soft values, on which the search for the code then runs.
 *
 * @param symbols its values are I and Q in turn
 * @param settings the modulation and the carrier
 * @param phase chooses among the rotations in which the points look the same, in radians
 */
record Demodulation(Signal symbols, LinkSpec settings, double phase) {
  /** So much of the stream is demodulated for the search of frames that have no known marker. */
  private static final int STREAM_SYMBOLS = 1 << 15;

  /** The most frames that are cut and demodulated one by one. */
  private static final int MOST_FRAMES = 64;

  /** The soft values under a fit, in each rotation that the search does not try by itself. */
  static List<Signal> signals(Signal symbols, int from, ModulationFit fit) {
    LinkSpec settings = fit.settings();
    boolean staysLocked = settings.has(SEARCHES_CARRIER) && !settings.get(SEARCHES_CARRIER);
    int rotations =
        SymbolSettings.hasOwnPoints(settings) && !staysLocked
            ? SymbolSettings.constellation(settings).symmetry()
            : 1;
    List<Signal> signals = new ArrayList<>();
    for (int turn = 0; turn < rotations; turn++) {
      LinkSpec turned = turn == 0 ? settings : settings.set(SEARCHES_CARRIER, true);
      Demodulation demodulation = new Demodulation(symbols, turned, 2 * Math.PI * turn / rotations);
      signals.add(demodulation.signal(from, fit.blockSymbols()));
    }
    return signals;
  }

  Constellation points() {
    return SymbolSettings.constellation(settings);
  }

  boolean isQpsk() {
    return !SymbolSettings.hasOwnPoints(settings) && points().bitsPerSymbol() == 2;
  }

  /** The rotations of which a frame may be in any, for all that its symbols show. */
  int rotations() {
    return settings.get(SEARCHES_CARRIER) ? points().symmetry() : 1;
  }

  private Signal signal(int from, int blockSymbols) {
    int bits = points().bitsPerSymbol();
    Map<String, List<Integer>> tags = new LinkedHashMap<>();
    symbols
        .tags()
        .forEach((key, at) -> tags.put(key, at.stream().map(i -> (i - from) / 2 * bits).toList()));
    // One message shows how long the frames are.
    List<float[]> messages =
        symbols.frames().stream()
            .filter(message -> message.length > 1)
            .limit(1)
            .map(message -> inBlocks(message, 0, message.length / 2))
            .toList();
    float[] stream = inBlocks(symbols.stream(), from, blockSymbols);
    return new Signal(symbols.type(), null, false, stream, messages, tags, this);
  }

  /** Each block takes the rotation that continues the carrier of the one before. */
  private float[] inBlocks(float[] parts, int from, int blockSymbols) {
    int length = blockSymbols * points().bitsPerSymbol();
    int blocks = Math.min(STREAM_SYMBOLS, (parts.length - from) / 2) / blockSymbols;
    BlindDemodulator demodulator =
        new BlindDemodulator(SymbolSettings.modulation(settings), length);
    float[] values = new float[blocks * length];
    double phaseAtStart = phase;
    for (int block = 0; block < blocks; block++) {
      ChannelEstimate channel =
          demodulator.fit(parts, from + 2 * blockSymbols * block, blockSymbols);
      double halfTurn = Math.PI * channel.meanFrequency() * blockSymbols;
      float[] soft = demodulator.softValues(phaseAtStart + halfTurn);
      System.arraycopy(soft, 0, values, block * length, length);
      phaseAtStart = channel.phase() + halfTurn;
    }
    return values;
  }

  /** The frames that a receiver of this link would cut, each with a carrier of its own. */
  List<float[]> frames(LinkSpec example) {
    LinkSpec link = example.overriddenBy(settings);
    Modulation modulation = SymbolSettings.modulation(link);
    int length = link.scheme().frameLength();
    int bare = 2 * modulation.symbolsFor(length);
    BlindDemodulator demodulator = new BlindDemodulator(modulation, length);
    List<float[]> frames = new ArrayList<>();
    FrameIntake intake =
        frame -> {
          boolean fits =
              frame.length() == bare || frame.length() == bare + 2 * modulation.leadSymbols();
          if (fits && frames.size() < MOST_FRAMES) {
            demodulator.fit(frame.values(), frame.offset(), frame.length() / 2);
            frames.add(demodulator.softValues(phase));
          }
        };
    Framer framer = FramingSettings.framer(link);
    symbols.frames().forEach(message -> intake.frame(new SoftFrame(message)));
    symbols
        .tags()
        .forEach(
            (key, at) -> {
              if (key.equals(link.find(FramingSettings.SYNC_TAG))) {
                at.stream().sorted().forEach(index -> framer.tag(index, key, true));
              }
            });
    float[] parts = symbols.stream();
    for (int at = 0; at < parts.length && frames.size() < MOST_FRAMES; at += bare) {
      framer.push(parts, at, Math.min(bare, parts.length - at), intake);
    }
    framer.end(intake);
    return frames;
  }
}
