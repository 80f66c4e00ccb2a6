package org.polarflip.decode.vector.kernel;

import java.util.Arrays;
import org.polarflip.code.Bits;
import org.polarflip.code.MessageMap;
import org.polarflip.code.PolarCode;

/** A code's {@link MessageMap}, laid out for {@link SimdCodeWords}. Immutable. */
public final class CodeWordTables {
  /** So many of the CRC's parity checks fill whole vectors at every width. */
  static final int CHECK_GROUP = 16;

  final PolarCode code;

  /** The CRC's bits, rounded up to whole groups. */
  final int checks;

  /** The CRC's parity checks on a code word: long i of check k is at i * checks + k. */
  final long[] parities;

  final MessageMap.Run[] runs;

  public CodeWordTables(PolarCode code) {
    this.code = code;
    long[][] rows = code.messageMap().codewordParities();
    checks = (rows.length + CHECK_GROUP - 1) & -CHECK_GROUP;
    parities = new long[checks * Bits.longsFor(code.length())];
    Arrays.setAll(parities, i -> i % checks < rows.length ? rows[i % checks][i / checks] : 0);
    runs = code.messageMap().runs();
  }
}
