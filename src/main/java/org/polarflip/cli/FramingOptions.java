package org.polarflip.cli;

import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.decode.Scheme;
import org.polarflip.frame.Framer;
import org.polarflip.frame.SampleType;
import org.polarflip.frame.SyncWord;
import org.polarflip.receiver.Link;
import picocli.CommandLine.Option;

/** The flags that say how soft values are stored and how frames are found among them. */
final class FramingOptions {
  private static final int MAX_SKIP = 1 << 20;

  /** What to do about the boundary of frames that have no marker. */
  enum Align {
    AUTO,
    FIXED,
    SEARCH
  }

  @Option(
      names = "--format",
      paramLabel = "TYPE",
      description =
          "Sample type, where the input does not say: f32, f64, i8, u8, i16, u16, i32 or u32;"
              + " add be for big-endian, as in f32be. Default: f32.")
  @Nullable String format;

  @Option(
      names = "--sync-word",
      paramLabel = "HEX",
      description =
          "A word of 16 to 128 bits before each frame, found in either polarity; hex, or a string"
              + " of bits. Default: frames are back to back.")
  @Nullable String syncWord;

  @Option(
      names = "--sync-tag",
      paramLabel = "KEY",
      description = "A stream tag on the first value of each frame. Default: none.")
  @Nullable String syncTag;

  @Option(
      names = "--sync-threshold",
      paramLabel = "X",
      description =
          "Least normalised correlation with the sync word, 0.1 to 0.99. Default: from the word's"
              + " length and the code's rate; 0.6 for 64 bits at rate 1/2.")
  @Nullable Double syncThreshold;

  @Option(
      names = "--sync-skip",
      paramLabel = "VALUES",
      description = "Values between the sync word or tag and the frame. Default: 0.")
  int syncSkip;

  @Option(
      names = "--qpsk",
      description =
          "Values are I and Q in turn: find the sync word in all four rotations. Default: off.")
  boolean qpsk;

  @Option(
      names = "--align",
      paramLabel = "MODE",
      description =
          "For frames with no marker. fixed: cut from the first value. search: also find the"
              + " boundary by the CRC. Default: auto, which is search on a socket and fixed in a"
              + " file.")
  Align align = Align.AUTO;

  SampleType format() {
    return format == null ? SampleType.F32 : SampleType.parse(format);
  }

  boolean formatGiven() {
    return format != null;
  }

  /** Whether the framer looks for the boundary of unmarked frames. */
  boolean searches(boolean live) {
    return syncWord == null
        && syncTag == null
        && (align == Align.SEARCH || (align == Align.AUTO && live));
  }

  /**
   * A new framer for one stream.
   *
   * @param live whether the stream may have begun before we joined it
   */
  Framer framer(Link link, boolean live) {
    check();
    Scheme scheme = link.scheme();
    if (syncWord != null) {
      return Framer.afterSyncWord(
          word(syncWord, scheme), syncSkip, new LinkTester(scheme, link.settings()));
    }
    if (syncTag != null) {
      return Framer.atTag(scheme.frameLength(), syncTag, syncSkip);
    }
    return searches(live)
        ? Framer.searching(new LinkTester(scheme, link.settings()))
        : Framer.backToBack(scheme.frameLength());
  }

  private SyncWord word(String text, Scheme scheme) {
    double rate = (double) scheme.payloadBits() / scheme.frameLength();
    SyncWord word = SyncWord.parse(text, scheme.code().positiveIsOne(), rate);
    if (syncThreshold != null) {
      word = word.withThreshold(syncThreshold);
    }
    return qpsk ? word.onQpsk() : word;
  }

  private void check() {
    if (format != null) {
      SampleType.parse(format);
    }
    if (syncWord != null && syncTag != null) {
      throw new BadInputException("--sync-word and --sync-tag both mark frames; give only one");
    }
    if (syncWord == null && (qpsk || syncThreshold != null)) {
      throw new BadInputException(
          (qpsk ? "--qpsk" : "--sync-threshold") + " needs a word to look for; add --sync-word");
    }
    if (syncSkip < 0 || syncSkip > MAX_SKIP) {
      throw new BadInputException(
          "--sync-skip " + syncSkip + " is out of range; use 0 to " + MAX_SKIP);
    }
    boolean marked = syncWord != null || syncTag != null;
    if (syncSkip != 0 && !marked) {
      throw new BadInputException(
          "--sync-skip counts from a marker; add --sync-word or --sync-tag");
    }
    if (align == Align.SEARCH && marked) {
      throw new BadInputException(
          "--align search is for frames with no marker; drop it, or the --sync flag");
    }
  }
}
