package org.polarflip.code;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.polarflip.BadInputException;
import org.polarflip.Internal;

/**
 * A cyclic redundancy check, with the parameters of GNU Radio's {@code crc_append}.
 *
 * @param width check bits, 0 to 64
 * @param polynomial the generator without its top bit
 * @param start the register before the first bit
 * @param finalXor added to the result
 * @param reflectInput whether each payload byte enters lowest bit first
 * @param reflectResult whether the result's bits are reversed before the final xor
 * @param lowByteFirst whether the result's bytes are sent in reverse order
 */
public record Crc(
    int width,
    long polynomial,
    long start,
    long finalXor,
    boolean reflectInput,
    boolean reflectResult,
    boolean lowByteFirst) {

  /** No check: every code word passes, so there is nothing to steer flipping. */
  public static final Crc NONE = plain(0, 0);

  /** The paper's CRC: 0x8005, start 0. */
  public static final Crc CRC16 = plain(16, 0x8005);

  private static final long ONES_32 = 0xFFFFFFFFL;
  private static final Map<String, Crc> NAMED = named();
  private static final String FORM =
      "WIDTH,POLY[,START[,XOR]][,reflect][,swap], for example 16,0x1021,0xffff,0";

  /** Checks that the parameters fit the width. */
  public Crc {
    if (width < 0 || width > 64) {
      throw new BadInputException("CRC width " + width + " is out of range; use 0 to 64");
    }
    for (long value : new long[] {polynomial, start, finalXor}) {
      if (width < 64 && value >>> width != 0) {
        throw new BadInputException(
            "CRC parameter 0x%x does not fit in %d bits; check the width".formatted(value, width));
      }
    }
    if (width > 0 && polynomial == 0) {
      throw new BadInputException(
          "CRC polynomial 0 checks nothing; give the sender's, or use the CRC none");
    }
    if (lowByteFirst && width % 8 != 0) {
      throw new BadInputException(
          "a CRC of " + width + " bits has no whole bytes to swap; leave out 'swap'");
    }
  }

  private static Crc plain(int width, long polynomial) {
    return new Crc(width, polynomial, 0, 0, false, false, false);
  }

  private static Map<String, Crc> named() {
    Map<String, Crc> named = new LinkedHashMap<>();
    named.put("none", NONE);
    named.put("crc16", CRC16);
    named.put("ccitt", new Crc(16, 0x1021, 0xFFFF, 0, false, false, false));
    named.put("crc8", plain(8, 0x07));
    named.put("crc32", new Crc(32, 0x04C11DB7, ONES_32, ONES_32, true, true, false));
    named.put("crc32-le", new Crc(32, 0x04C11DB7, ONES_32, ONES_32, true, true, true));
    named.put("crc32c", new Crc(32, 0x1EDC6F41, ONES_32, ONES_32, true, true, false));
    named.put("crc32c-le", new Crc(32, 0x1EDC6F41, ONES_32, ONES_32, true, true, true));
    named.put("nr-crc6", plain(6, 0x21));
    named.put("nr-crc11", plain(11, 0x621));
    named.put("nr-crc16", plain(16, 0x1021));
    named.put("nr-crc24a", plain(24, 0x864CFB));
    named.put("nr-crc24b", plain(24, 0x800063));
    named.put("nr-crc24c", plain(24, 0xB2B117));
    return named;
  }

  /** The names that {@link #parse} knows. */
  public static List<String> names() {
    return List.copyOf(NAMED.keySet());
  }

  /**
   * Reads a name, or {@code WIDTH,POLY[,START[,XOR]]} followed by any of {@code reflect}, {@code
   * reflect-in}, {@code reflect-out} and {@code swap}.
   */
  public static Crc parse(String text) {
    String wanted = bare(text);
    for (Map.Entry<String, Crc> entry : NAMED.entrySet()) {
      if (bare(entry.getKey()).equals(wanted) || bare(entry.getKey()).equals("nr" + wanted)) {
        return entry.getValue();
      }
    }
    if (wanted.equals("crc16ccitt") || wanted.equals("crcccitt")) {
      return parse("ccitt");
    }
    try {
      return fromParameters(text.toLowerCase(Locale.ROOT).strip().split("\\s*[,:]\\s*", -1));
    } catch (NumberFormatException e) {
      throw new BadInputException(
          "unknown CRC '%s'; use one of %s, or %s"
              .formatted(text, String.join(", ", names()), FORM),
          e);
    }
  }

  private static String bare(String name) {
    return name.toLowerCase(Locale.ROOT).replaceAll("[-_/ ]", "");
  }

  private static Crc fromParameters(String[] fields) {
    long[] numbers = new long[4];
    int count = 0;
    boolean in = false;
    boolean out = false;
    boolean swap = false;
    for (String field : fields) {
      switch (field) {
        case "reflect", "true" -> {
          in = true;
          out = true;
        }
        case "false" -> {}
        case "reflect-in" -> in = true;
        case "reflect-out" -> out = true;
        case "swap" -> swap = true;
        default -> {
          if (count == numbers.length) {
            throw new NumberFormatException(field);
          }
          numbers[count++] =
              field.startsWith("0x")
                  ? Long.parseUnsignedLong(field.substring(2), 16)
                  : Long.parseLong(field);
        }
      }
    }
    if (count < 2 || numbers[0] != (int) numbers[0]) {
      throw new NumberFormatException("no width and polynomial");
    }
    int width = (int) numbers[0];
    // Standards often print the generator with its top bit.
    long polynomial =
        width < 64 && numbers[1] >>> width == 1 ? numbers[1] ^ 1L << width : numbers[1];
    return new Crc(width, polynomial, numbers[2], numbers[3], in, out, swap);
  }

  /**
   * What was meant if the polynomial is in Koopman's notation, and what if it is reversed; in that
   * order. Both notations have the highest bit set, so without that bit the list is empty.
   */
  @Internal
  public List<Crc> inOtherNotations() {
    if (width == 0 || polynomial >>> (width - 1) == 0) {
      return List.of();
    }
    long koopman = (polynomial ^ 1L << (width - 1)) << 1 | 1;
    return List.of(withPolynomial(koopman), withPolynomial(reversed(polynomial, width)));
  }

  private Crc withPolynomial(long other) {
    return new Crc(width, other, start, finalXor, reflectInput, reflectResult, lowByteFirst);
  }

  /** The check bits of the first {@code bits} bits of a payload; the first one sent is highest. */
  public long compute(byte[] payload, int bits) {
    long register = start;
    for (int step = 0; step < bits; step++) {
      int index = entering(step, bits);
      register = shift(register, payload[index >> 3] >> (7 - (index & 7)) & 1);
    }
    return asSent(register, finalXor);
  }

  /** For each payload bit, the check bits that change with it. */
  long[] columns(int bits) {
    long[] columns = new long[bits];
    long register = shift(0, 1);
    for (int step = bits - 1; step >= 0; step--) {
      columns[entering(step, bits)] = asSent(register, 0);
      register = shift(register, 0);
    }
    return columns;
  }

  /** The payload bit that enters at a step. A short last byte is reflected within its length. */
  private int entering(int step, int bits) {
    return reflectInput ? Bits.mirroredInByte(step, bits) : step;
  }

  private long shift(long register, int bit) {
    if (width == 0) {
      return 0;
    }
    long feedback = (register >>> (width - 1) ^ bit) & 1;
    return ((register << 1) ^ (polynomial & -feedback)) & (-1L >>> (64 - width));
  }

  private long asSent(long register, long xor) {
    long result = (reflectResult ? reversed(register, width) : register) ^ xor;
    return lowByteFirst ? Long.reverseBytes(result) >>> (64 - width) : result;
  }

  private static long reversed(long value, int width) {
    return Long.reverse(value) >>> (64 - width);
  }

  /** The text that {@link #parse} reads back. */
  @Override
  public String toString() {
    for (Map.Entry<String, Crc> entry : NAMED.entrySet()) {
      if (entry.getValue().equals(this)) {
        return entry.getKey();
      }
    }
    String reflection =
        reflectInput && reflectResult
            ? ",reflect"
            : (reflectInput ? ",reflect-in" : "") + (reflectResult ? ",reflect-out" : "");
    return "%d,0x%x,0x%x,0x%x%s%s"
        .formatted(width, polynomial, start, finalXor, reflection, lowByteFirst ? ",swap" : "");
  }
}
