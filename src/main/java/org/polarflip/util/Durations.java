package org.polarflip.util;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.polarflip.BadInputException;

/** Times as flags give them: a number and its unit. */
public final class Durations {
  private static final Pattern TIME =
      Pattern.compile("(\\d{1,18}\\.?\\d{0,18}|\\.\\d{1,18}) ?(\\S+)");
  private static final Map<String, String> SPELLINGS = Map.of("µs", "us", "μs", "us", "m", "min");
  private static final Map<String, Long> NANOS = new LinkedHashMap<>();

  static {
    NANOS.put("h", 3_600_000_000_000L);
    NANOS.put("min", 60_000_000_000L);
    NANOS.put("s", 1_000_000_000L);
    NANOS.put("ms", 1_000_000L);
    NANOS.put("us", 1_000L);
    NANOS.put("ns", 1L);
  }

  private Durations() {}

  /** Zero for {@code off}. */
  public static Duration parseOrOff(String flag, String text) {
    return text.strip().equalsIgnoreCase("off") ? Duration.ZERO : parse(flag, text, ", or off");
  }

  public static Duration parse(String flag, String text) {
    return parse(flag, text, "");
  }

  private static Duration parse(String flag, String text, String otherChoice) {
    Matcher time = TIME.matcher(text.strip().toLowerCase(Locale.ROOT));
    Long unit =
        time.matches() ? NANOS.get(SPELLINGS.getOrDefault(time.group(2), time.group(2))) : null;
    if (unit == null) {
      throw new BadInputException(
          "%s '%s' is not a time with a unit; use one such as 500us, 10ms or 1.5s%s"
              .formatted(flag, text, otherChoice));
    }
    BigDecimal nanos =
        new BigDecimal(time.group(1))
            .multiply(BigDecimal.valueOf(unit))
            .setScale(0, RoundingMode.CEILING);
    if (nanos.signum() == 0
        || nanos.compareTo(BigDecimal.valueOf(Duration.ofDays(365).toNanos())) > 0) {
      throw new BadInputException(
          "%s %s is out of range; use more than 0 and less than a year%s"
              .formatted(flag, text, otherChoice));
    }
    return Duration.ofNanos(nanos.longValueExact());
  }

  /** In the largest unit that it is a whole number of; {@code off} for zero. */
  public static String format(Duration time) {
    long nanos = time.toNanos();
    for (Map.Entry<String, Long> unit : NANOS.entrySet()) {
      if (nanos > 0 && nanos % unit.getValue() == 0) {
        return nanos / unit.getValue() + unit.getKey();
      }
    }
    return "off";
  }
}
