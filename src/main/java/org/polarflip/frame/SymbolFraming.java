package org.polarflip.frame;

import org.polarflip.Internal;
import org.polarflip.signal.symbols.Modulation;

/**
 * How a {@link Framer} cuts a stream whose frames stay complex symbols. Its finder counts I and Q,
 * so a symbol is two of its values. Each serves one stream.
 */
@Internal
public final class SymbolFraming {
  final Modulation modulation;
  final FrameFinder finder;

  private SymbolFraming(Modulation modulation, FrameFinder finder) {
    this.modulation = modulation;
    this.finder = finder;
  }

  /** As {@link Framer#backToBack}, for frames of so many symbols. */
  public static SymbolFraming backToBack(Modulation modulation, int symbols) {
    return new SymbolFraming(modulation, new BackToBackFinder(2 * symbols));
  }

  /** As {@link Framer#searching}, with a tester that takes symbols. */
  public static SymbolFraming searching(Modulation modulation, FrameTester tester) {
    return new SymbolFraming(modulation, new SearchingFinder(tester));
  }

  /** As {@link Framer#atTag}, with the length and the skip in symbols. */
  public static SymbolFraming atTag(Modulation modulation, int symbols, String key, int skip) {
    return new SymbolFraming(modulation, new TagFinder(2 * symbols, key, 2 * skip, 2));
  }

  /** Cuts a frame, sync word included, wherever that is found. */
  public static SymbolFraming atSyncWord(SymbolSyncWord word, FrameTester tester) {
    return new SymbolFraming(word.modulation, new SymbolSyncFinder(word, tester));
  }

  /**
   * Marks a frame that was cut at an index, with the offset that its first soft value would have.
   */
  SoftFrame mark(SoftFrame frame, long start) {
    long firstSymbol = start / 2 + modulation.leadSymbols();
    return frame
        .holdsSymbols(true)
        .streamOffset(firstSymbol * modulation.constellation().bitsPerSymbol());
  }
}
