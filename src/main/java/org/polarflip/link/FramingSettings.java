package org.polarflip.link;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.Internal;
import org.polarflip.decode.Scheme;
import org.polarflip.frame.ComplexParts;
import org.polarflip.frame.Framer;
import org.polarflip.frame.SampleType;
import org.polarflip.frame.SyncWord;

/** The settings that say how soft values are stored, and how frames are found among them. */
@Internal
public final class FramingSettings {
  private static final int MAX_SKIP = 1 << 20;
  private static final String NEEDS_SYNC_WORD = "needs a word to look for; add --sync-word";

  /** What to do about the boundary of frames that have no marker. */
  public enum Align {
    AUTO,
    FIXED,
    SEARCH
  }

  public static final Setting<SampleType> FORMAT =
      declare(
              "--format",
              new ValueForm<>(
                  "TYPE",
                  given -> SampleType.parse(given.text()),
                  SampleType::label,
                  List.of("i8", "f32be", "ci16")),
              "Sample type, where the data does not say: f32, f64, i8, u8, i16, u16, i32 or u32; add"
                  + " be for big-endian, as in f32be, and c for complex symbols, as in cf32")
          .byDefault(null, "from the file's name, or f32");

  public static final Setting<ComplexParts> COMPLEX =
      declare(
              "--complex",
              ValueForm.oneOf(List.of(ComplexParts.values()), ComplexParts::label)
                  .labelled("PARTS"),
              "The values are complex symbols. BPSK: real or imag. QPSK: iq or qi, or with the second"
                  + " negated, i-q or q-i")
          .byDefault(null, "real for a complex type; iq with --qpsk or a 5G preset");

  public static final Setting<String> SYNC_WORD =
      declare(
          "--sync-word",
          new ValueForm<String>(
                  "HEX", RawValue::digits, text -> text, List.of("00FF1234", "1ACFFC1D"))
              .checkedBy(text -> SyncWord.parse(text, false, 1)),
          "A word of 16 to 128 bits before each frame, as hex or bits; a receiver finds it in either"
              + " polarity");

  public static final Setting<String> SYNC_TAG =
      declare(
              "--sync-tag",
              ValueForm.parsed("KEY", key -> key, "packet_len", "frame \"start\""),
              "A stream tag on the first value of each frame")
          .alternativeTo(SYNC_WORD)
          .refusedWith(
              SYNC_WORD,
              (key, word) -> word != null,
              "and --sync-word both mark frames; give only one");

  public static final Setting<Double> SYNC_THRESHOLD =
      declare(
              "--sync-threshold",
              ValueForm.number("X", 0.45),
              "Least normalised correlation with the sync word, 0.1 to 0.99")
          .byDefault(
              null, "from the word's length and the code's rate; 0.6 for 64 bits at rate 1/2")
          .inEffect(FramingSettings::threshold)
          .yieldsTo(SYNC_TAG, (threshold, key) -> true)
          .refusedWith(SYNC_WORD, (threshold, word) -> word == null, NEEDS_SYNC_WORD);

  public static final Setting<Integer> SYNC_SKIP =
      declare(
              "--sync-skip",
              ValueForm.whole("VALUES", 0, 12).checkedBy(FramingSettings::checkSkip),
              "Values between the sync word or tag and the frame")
          .byDefault(0);

  public static final Setting<Boolean> QPSK =
      declare(
              "--qpsk",
              ValueForm.toggle(),
              "The values are I and Q in turn, so the sync word is found in all four rotations")
          .byDefault(false)
          .yieldsTo(SYNC_TAG, (on, key) -> true)
          .refusedWith(
              SYNC_WORD,
              (on, word) -> on && word == null,
              NEEDS_SYNC_WORD + ", or give --complex iq in its place")
          .refusedWith(
              COMPLEX,
              (on, parts) -> on && parts != null && !parts.isQpsk(),
              "contradicts --complex {other}, which is BPSK; leave one out");

  public static final Setting<Boolean> SYNC_MIRROR =
      declare(
              "--sync-mirror",
              ValueForm.onOrOff(),
              "On QPSK, also find the sync word with I and Q exchanged")
          .byDefault(true);

  public static final Setting<Align> ALIGN =
      declare(
              "--align",
              ValueForm.oneOf(
                  List.of(Align.values()), mode -> mode.name().toLowerCase(Locale.ROOT)),
              "How frames with no marker are cut: fixed starts at the first value, and search finds their boundary by the CRC")
          .byDefault(Align.AUTO, "auto, which is search on a socket and fixed in a file");

  static {
    for (Setting<String> marker : List.of(SYNC_WORD, SYNC_TAG)) {
      marker.yieldsTo(ALIGN, (text, mode) -> mode == Align.SEARCH);
      ALIGN.refusedWith(
          marker,
          (mode, text) -> mode == Align.SEARCH && text != null,
          "search is for frames with no marker; drop it, or " + marker.flag());
    }
    for (Setting<?> ofMarker : List.of(SYNC_THRESHOLD, SYNC_SKIP, QPSK)) {
      ofMarker.yieldsTo(ALIGN, (value, mode) -> mode == Align.SEARCH);
    }
  }

  private FramingSettings() {}

  private static <T> Setting<T> declare(String flags, ValueForm<T> form, String help) {
    return new Setting<>(Topic.FRAMING, flags, form, help);
  }

  private static void checkSkip(int skip) {
    if (skip < 0 || skip > MAX_SKIP) {
      throw new BadInputException("--sync-skip " + skip + " is out of range; use 0 to " + MAX_SKIP);
    }
  }

  static boolean isMarked(LinkSpec spec) {
    return spec.find(SYNC_WORD) != null || spec.find(SYNC_TAG) != null;
  }

  /** The settings for a stream that may have begun before we joined it. */
  public static LinkSpec live(LinkSpec spec) {
    return spec.get(ALIGN) == Align.AUTO && !isMarked(spec) ? spec.set(ALIGN, Align.SEARCH) : spec;
  }

  /** The type of bare values on a socket. */
  public static SampleType streamType(LinkSpec spec) {
    SampleType type = spec.find(FORMAT);
    return type == null ? SampleType.F32 : type;
  }

  /** The parts of complex symbols that hold the soft values. */
  public static ComplexParts parts(LinkSpec spec) {
    ComplexParts chosen = spec.find(COMPLEX);
    if (chosen != null) {
      return chosen;
    }
    SymbolSettings.Named named = spec.find(SymbolSettings.MODULATION);
    boolean qpsk =
        named != null
            ? named != SymbolSettings.Named.BPSK
            : spec.get(QPSK)
                || spec.get(CodeSettings.PRESET).isNr()
                || SymbolSettings.hasOwnPoints(spec);
    return qpsk ? ComplexParts.IQ : ComplexParts.REAL;
  }

  /** A new framer for one stream. */
  public static Framer framer(LinkSpec spec) {
    return Framers.of(spec);
  }

  /** The sync word before each frame, if there is one. */
  public static @Nullable SyncWord syncWord(LinkSpec spec) {
    String text = spec.find(SYNC_WORD);
    if (text == null) {
      return null;
    }
    Scheme scheme = spec.scheme();
    double rate = (double) scheme.payloadBits() / scheme.frameLength();
    SyncWord word = SyncWord.parse(text, scheme.code().positiveIsOne(), rate);
    Double threshold = spec.find(SYNC_THRESHOLD);
    word = threshold == null ? word : word.withThreshold(threshold);
    if (!spec.get(QPSK) && (!SymbolSettings.statesComplex(spec) || !parts(spec).isQpsk())) {
      return word;
    }
    return spec.get(SYNC_MIRROR) ? word.onMirroredQpskToo() : word.onQpsk();
  }

  private static @Nullable Double threshold(LinkSpec spec) {
    // Symbols have a threshold of their own, and the input may yet turn out to be either.
    SyncWord word = SymbolSettings.keepsSymbols(spec) ? null : syncWord(spec);
    return word == null ? null : word.threshold();
  }
}
