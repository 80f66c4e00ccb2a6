package org.polarflip.tool.simulate;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.polarflip.BadInputException;

/** Reads SNRs in dB: single values and FROM:TO:STEP, joined by commas. */
public final class SnrRange {
  private static final int LIMIT_DB = 40;
  private static final int MAX_POINTS = 1000;
  private static final String DEFAULT_STEP = "0.25";

  private SnrRange() {}

  /** The values, rising, each once. */
  public static List<Double> parse(String text) {
    List<Double> values = new ArrayList<>();
    for (String part : text.split(",", -1)) {
      String[] fields = part.split(":", -1);
      if (fields.length > 3) {
        throw unreadable(text);
      }
      BigDecimal from = number(fields[0], text);
      BigDecimal to = fields.length > 1 ? number(fields[1], text) : from;
      BigDecimal step = number(fields.length > 2 ? fields[2] : DEFAULT_STEP, text);
      if (step.signum() <= 0 || from.compareTo(to) > 0) {
        throw new BadInputException(
            "--snr %s is empty; give FROM:TO:STEP with FROM up to TO and a positive step, such as 1.5:3:0.25"
                .formatted(text));
      }
      for (BigDecimal value = from; value.compareTo(to) <= 0; value = value.add(step)) {
        values.add(value.doubleValue());
        if (values.size() > MAX_POINTS) {
          throw new BadInputException(
              "--snr %s has more than %d points; use a larger step".formatted(text, MAX_POINTS));
        }
      }
    }
    return values.stream().distinct().sorted().toList();
  }

  private static BigDecimal number(String field, String text) {
    double value;
    try {
      value = Double.parseDouble(field);
    } catch (NumberFormatException e) {
      throw unreadable(text);
    }
    if (!(Math.abs(value) <= LIMIT_DB)) {
      throw new BadInputException(
          "--snr %s is out of range; use -%d to %d dB".formatted(text, LIMIT_DB, LIMIT_DB));
    }
    // In decimal, steps of 0.1 reach the end of their range exactly.
    return BigDecimal.valueOf(value);
  }

  private static BadInputException unreadable(String text) {
    return new BadInputException(
        "--snr '%s' is not a value in dB or FROM:TO:STEP; try 2.5 or 1.5:3:0.25".formatted(text));
  }
}
