package org.polarflip.link;

import static org.polarflip.link.FramingSettings.COMPLEX;
import static org.polarflip.link.FramingSettings.QPSK;
import static org.polarflip.signal.symbols.Modulation.MOST_OFFSET;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.Internal;
import org.polarflip.frame.ComplexParts;
import org.polarflip.frame.SyncWord;
import org.polarflip.signal.symbols.Constellation;
import org.polarflip.signal.symbols.Modulation;

/** The settings that say how complex symbols carry the bits, and how their carrier is found. */
@Internal
public final class SymbolSettings {
  /** The modulations that have a name. */
  public enum Named {
    BPSK("bpsk", 1),
    QPSK("qpsk", 2),
    PSK8("8psk", 3),
    QAM16("16qam", 4),
    QAM64("64qam", 6),
    QAM256("256qam", 8);

    private final String label;
    private final int bits;

    Named(String label, int bits) {
      this.label = label;
      this.bits = bits;
    }

    private boolean allows(ComplexParts parts) {
      return bits <= 2 ? parts.valuesPerSymbol() == bits : parts == ComplexParts.IQ;
    }

    @Override
    public String toString() {
      return label;
    }
  }

  public static final Setting<Named> MODULATION =
      declare(
              "--modulation",
              ValueForm.oneOf(List.of(Named.values()), Named::toString)
                  .labelled("NAME")
                  .withExamples("qpsk", "8psk", "16qam", "256qam"),
              "The input is complex symbols: bpsk, qpsk, 8psk, 16qam, 64qam or 256qam")
          .byDefault(null, "soft bits, or what --complex says")
          .refusedWith(
              COMPLEX,
              (named, parts) -> parts != null && !named.allows(parts),
              "{own} contradicts --complex {other}; leave one out")
          .refusedWith(
              QPSK,
              (named, qpsk) -> named != Named.QPSK && Boolean.TRUE.equals(qpsk),
              "{own} contradicts --qpsk; leave one out");

  public static final Setting<ConstellationPoints> CONSTELLATION =
      declare(
              "--constellation",
              ConstellationPoints.form(),
              "The input is symbols of these 2 to 256 points, given as one 'I Q' a line or as a complex array")
          .alternativeTo(MODULATION)
          .refusedWith(
              MODULATION,
              (points, named) -> named != null,
              "and --modulation both give the points; use one")
          .refusedWith(
              COMPLEX,
              (points, parts) -> parts != null && parts != ComplexParts.IQ,
              "and --complex {other} both give the points; use one");

  public static final Setting<Boolean> SEARCHES_CARRIER =
      declare(
              "--carrier",
              ValueForm.either("locked", "search"),
              "With search, the receiver finds each frame's phase and frequency, and needs no"
                  + " Costas loop")
          .byDefault(false);

  public static final Setting<Double> MAX_OFFSET =
      declare(
              "--max-offset",
              ValueForm.number("CYCLES", 0.002, 0.05).checkedBy(SymbolSettings::checkOffset),
              "The largest carrier offset to search, in cycles a symbol, up to " + MOST_OFFSET)
          .byDefault(0.01)
          .refusedWith(
              SEARCHES_CARRIER,
              (offset, searches) -> !Boolean.TRUE.equals(searches),
              "is for the carrier search; add --carrier search");

  static {
    // FramingSettings names none of these while it loads, so the two classes load in any order.
    COMPLEX.yieldsTo(MODULATION, (parts, named) -> named != null && !named.allows(parts));
    COMPLEX.yieldsTo(CONSTELLATION, (parts, points) -> true);
    QPSK.yieldsTo(MODULATION, (on, named) -> true);
  }

  private SymbolSettings() {}

  private static <T> Setting<T> declare(String flags, ValueForm<T> form, String help) {
    return new Setting<>(Topic.SYMBOLS, flags, form, help);
  }

  private static void checkOffset(double offset) {
    if (!(offset >= 0 && offset <= MOST_OFFSET)) {
      throw new BadInputException(
          "--max-offset %s is out of range; give 0 to %s cycles a symbol, which is the offset in Hz over the symbol rate"
              .formatted(offset, MOST_OFFSET));
    }
  }

  /** Whether the settings say that the input is complex symbols, whatever its sample type. */
  public static boolean statesComplex(LinkSpec spec) {
    return spec.find(COMPLEX) != null
        || spec.find(MODULATION) != null
        || spec.find(CONSTELLATION) != null
        || (spec.get(SEARCHES_CARRIER) && (spec.has(SEARCHES_CARRIER) || spec.get(QPSK)));
  }

  /**
   * Whether frames stay complex until a worker has them. BPSK and QPSK on a locked carrier need
   * not: their parts are the soft values.
   */
  public static boolean keepsSymbols(LinkSpec spec) {
    return spec.get(SEARCHES_CARRIER) || hasOwnPoints(spec);
  }

  /** Whether the points are others than those of {@code --complex}. */
  public static boolean hasOwnPoints(LinkSpec spec) {
    Named named = spec.find(MODULATION);
    return spec.find(CONSTELLATION) != null || (named != null && named.bits > 2);
  }

  /** The bits in a symbol, if the input is complex. */
  static int bitsPerSymbol(LinkSpec spec) {
    return constellation(spec).bitsPerSymbol();
  }

  /** The modulation as {@code --modulation} names it; points of the user's own get a hash. */
  public static String name(LinkSpec spec) {
    ConstellationPoints points = spec.find(CONSTELLATION);
    Named named = spec.find(MODULATION);
    if (points != null) {
      return "%d-points-%08x".formatted(points.constellation().size(), points.hashCode());
    }
    return (named != null ? named : bitsPerSymbol(spec) == 2 ? Named.QPSK : Named.BPSK).toString();
  }

  static boolean isLinear(LinkSpec spec) {
    return constellation(spec).isLinear();
  }

  /** How the link's decoder takes symbols; null if no setting speaks of any. */
  static @Nullable Modulation ofDecoder(LinkSpec spec) {
    return keepsSymbols(spec) || spec.find(MODULATION) != null ? modulation(spec) : null;
  }

  /** How the link's frames become symbols, and back. */
  public static Modulation modulation(LinkSpec spec) {
    boolean positiveIsOne = spec.scheme().code().positiveIsOne();
    String text = spec.find(FramingSettings.SYNC_WORD);
    Constellation points = constellation(spec);
    if (spec.get(SEARCHES_CARRIER)
        && text == null
        && points.symmetry() > 1
        && spec.scheme().code().crc().width() == 0) {
      throw new BadInputException(
          "--carrier search needs a sync word or a CRC, since the symbols look the same in %d rotations"
              .formatted(points.symmetry()));
    }
    int skip = spec.get(FramingSettings.SYNC_SKIP);
    if (keepsSymbols(spec) && skip % points.bitsPerSymbol() != 0) {
      throw new BadInputException(
          "--sync-skip %d counts bits, and is no whole number of symbols of %d bits"
              .formatted(skip, points.bitsPerSymbol()));
    }
    // A point's index counts a negative soft value as 1. BPSK and QPSK follow --positive; other
    // points stand for their bits, whatever sign the decoder wants for them.
    return new Modulation(
        positiveIsOne && hasOwnPoints(spec) ? points.inverted() : points,
        positiveIsOne ? -1 : 1,
        text == null ? new float[0] : SyncWord.parse(text, positiveIsOne, 1).signs(),
        skip,
        spec.get(SEARCHES_CARRIER),
        spec.get(MAX_OFFSET),
        // A preset that searches the carrier may yet get soft bits, which have no modulation.
        statesComplex(spec) ? name(spec) : "");
  }

  /** The points, with a negative soft value as a 1 in their index. */
  public static Constellation constellation(LinkSpec spec) {
    ConstellationPoints points = spec.find(CONSTELLATION);
    if (points != null) {
      return points.constellation();
    }
    if (hasOwnPoints(spec)) {
      Named named = Objects.requireNonNull(spec.find(MODULATION));
      return named == Named.PSK8 ? Constellation.psk8() : Constellation.qam(named.bits);
    }
    ComplexParts parts = FramingSettings.parts(spec);
    float[] values =
        parts.isQpsk() ? new float[] {1, 1, 1, -1, -1, 1, -1, -1} : new float[] {1, -1};
    return Constellation.of(parts.symbols(values, 0, values.length));
  }
}
