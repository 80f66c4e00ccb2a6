package org.polarflip.nr;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.decode.CrcMasks;

/** The identifiers that a downlink control frame may be addressed to. Immutable. */
public final class Rntis {
  /** The largest RNTI. */
  public static final int MAX = 0xFFFF;

  /** Any: the RNTI is read off the CRC, of which only 8 bits are left to check the frame. */
  public static final Rntis UNKNOWN = new Rntis(new long[0]);

  static final int BITS = 16;

  private final long[] rntis;
  private final CrcMasks masks;

  private Rntis(long[] rntis) {
    this.rntis = rntis;
    this.masks = rntis.length == 0 ? CrcMasks.anyOnLast(BITS) : CrcMasks.anyOf(rntis);
  }

  /** Reads a number, a list of numbers, numbers with commas between them, or {@code unknown}. */
  public static Rntis parse(Object value) {
    List<?> items;
    if (value instanceof String text) {
      String word = text.strip().toLowerCase(Locale.ROOT);
      if (word.equals("unknown") || word.equals("any")) {
        return UNKNOWN;
      }
      items = Arrays.asList(word.split(",", -1));
    } else {
      items = value instanceof List<?> list ? list : List.of(value);
    }
    if (items.isEmpty()) {
      throw new BadInputException("the list of RNTIs is empty; give one or more, or 'unknown'");
    }
    return new Rntis(
        items.stream().mapToLong(item -> WholeNumbers.upTo(MAX, "RNTI", item)).toArray());
  }

  public boolean known() {
    return rntis.length > 0;
  }

  CrcMasks masks() {
    return masks;
  }

  /** The one that an encoder addresses. */
  long first() {
    return known() ? rntis[0] : 0;
  }

  /** What a result says of the RNTI that it passed with. */
  Map<String, Object> describe(long match) {
    // Map.of would order its keys differently in each JVM, and a replay has to give the same bytes.
    Map<String, Object> details = new LinkedHashMap<>();
    details.put("rnti", match);
    details.put("rnti_known", known());
    return Collections.unmodifiableMap(details);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Rntis those && Arrays.equals(rntis, those.rntis);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(rntis);
  }

  /** The text that {@link #parse} reads back. */
  @Override
  public String toString() {
    return known()
        ? String.join(",", Arrays.stream(rntis).mapToObj("0x%x"::formatted).toList())
        : "unknown";
  }
}
