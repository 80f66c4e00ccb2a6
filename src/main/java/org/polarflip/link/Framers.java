package org.polarflip.link;

import static org.polarflip.link.FramingSettings.ALIGN;
import static org.polarflip.link.FramingSettings.SYNC_MIRROR;
import static org.polarflip.link.FramingSettings.SYNC_SKIP;
import static org.polarflip.link.FramingSettings.SYNC_TAG;
import static org.polarflip.link.FramingSettings.SYNC_THRESHOLD;

import org.polarflip.BadInputException;
import org.polarflip.decode.symbols.SymbolDecoder;
import org.polarflip.frame.ComplexParts;
import org.polarflip.frame.Framer;
import org.polarflip.frame.SymbolFraming;
import org.polarflip.frame.SymbolSyncWord;
import org.polarflip.frame.SyncWord;
import org.polarflip.link.FramingSettings.Align;
import org.polarflip.signal.symbols.Modulation;

/** Makes the framer that a link's settings describe. */
final class Framers {
  private Framers() {}

  static Framer of(LinkSpec spec) {
    if (spec.get(SYNC_SKIP) != 0 && !FramingSettings.isMarked(spec)) {
      throw new BadInputException(
          "--sync-skip counts from a marker; add --sync-word or --sync-tag");
    }
    boolean stated = SymbolSettings.statesComplex(spec);
    boolean keepsSymbols = SymbolSettings.keepsSymbols(spec);
    // A stream that is known to be symbols never reaches the finder of soft values.
    Framer framer =
        stated && keepsSymbols
            ? Framer.backToBack(spec.scheme().frameLength())
            : ofSoftValues(spec);
    if (keepsSymbols) {
      framer.keepingSymbols(ofSymbols(spec));
    }
    ComplexParts parts = FramingSettings.parts(spec);
    return stated ? framer.reading(parts) : framer.assuming(parts);
  }

  private static Framer ofSoftValues(LinkSpec spec) {
    int length = spec.scheme().frameLength();
    SyncWord word = FramingSettings.syncWord(spec);
    String tag = spec.find(SYNC_TAG);
    if (word != null) {
      return Framer.afterSyncWord(word, spec.get(SYNC_SKIP), new LinkTester(spec));
    }
    if (tag != null) {
      return Framer.atTag(length, tag, spec.get(SYNC_SKIP));
    }
    return spec.get(ALIGN) == Align.SEARCH
        ? Framer.searching(new LinkTester(spec))
        : Framer.backToBack(length);
  }

  private static SymbolFraming ofSymbols(LinkSpec spec) {
    Modulation modulation = SymbolSettings.modulation(spec);
    int symbols = modulation.symbolsFor(spec.scheme().frameLength());
    String tag = spec.find(SYNC_TAG);
    if (modulation.leadSymbols() > 0) {
      Double threshold = spec.find(SYNC_THRESHOLD);
      SymbolSyncWord word =
          new SymbolSyncWord(
              modulation,
              spec.get(SYNC_MIRROR),
              threshold == null ? Double.NaN : SyncWord.checkThreshold(threshold),
              SymbolDecoder.waterfallEsN0(spec.scheme(), modulation));
      return SymbolFraming.atSyncWord(word, new LinkTester(spec, modulation));
    }
    if (tag != null) {
      return SymbolFraming.atTag(
          modulation, symbols, tag, modulation.symbolsFor(spec.get(SYNC_SKIP)));
    }
    return spec.get(ALIGN) == Align.SEARCH
        ? SymbolFraming.searching(modulation, new LinkTester(spec, modulation))
        : SymbolFraming.backToBack(modulation, symbols);
  }
}
