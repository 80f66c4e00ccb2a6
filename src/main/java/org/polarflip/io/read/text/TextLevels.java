package org.polarflip.io.read.text;

import java.util.DoubleSummaryStatistics;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.frame.SampleType;

/**
 * Applies {@code --format} to numbers in text. With an integer type, numbers from zero up are the
 * bits of a sample, in offset binary or two's complement. If the file has negative numbers, all are
 * taken as they are written.
 */
final class TextLevels {
  private final String name;
  private final @Nullable SampleType type;
  private final double half;

  /** Takes the range of the file's first values. */
  TextLevels(String name, @Nullable SampleType format, DoubleSummaryStatistics first) {
    this.name = name;
    type = format == null || format.isFloat() || first.getMin() < 0 ? null : format;
    half = type == null ? 0 : Math.scalb(1.0, Byte.SIZE * type.bytes() - 1);
  }

  /** Whether numbers are taken as they are written. */
  boolean asWritten() {
    return type == null;
  }

  float softValue(double number) {
    if (type == null) {
      return (float) number;
    }
    if (number >= 2 * half || (number < 0 && type.isUnsigned())) {
      throw new BadInputException(
          "%s holds %s, which no %s value is; give another --format, or none"
              .formatted(name, number, type.label()));
    }
    return (float)
        (type.isUnsigned() ? number - half : number >= half ? number - 2 * half : number);
  }
}
