package org.polarflip.tool.simulate;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Formats numbers, the same in every locale. */
public final class NumberStyle {
  private NumberStyle() {}

  public static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }

  /** Six significant digits at most, without trailing zeros; empty for NaN. */
  public static String plain(double value) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "" : "inf";
    }
    return BigDecimal.valueOf(value).round(new MathContext(6)).stripTrailingZeros().toPlainString();
  }

  /** A rate, such as 1.23e-4. */
  public static String rate(double value) {
    return value == 0 ? "0" : format("%.2e", value).replace("e-0", "e-").replace("e+00", "");
  }
}
