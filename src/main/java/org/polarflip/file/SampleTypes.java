package org.polarflip.file;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.polarflip.Internal;
import org.polarflip.frame.SampleType;

/** Sample types as files name them. */
@Internal
public final class SampleTypes {
  private static final Pattern TYPED_NAME =
      Pattern.compile(".*\\.(?:([fisu]\\d+)_?(le|be)?|(soft))(?:" + Packing.ENDING + ")?");
  private static final Pattern COMPLEX_NAME =
      Pattern.compile(
          ".*(\\.((c[fisu]?|[fs]c)(8|16|32|64|128)|cfile|iq|complex)|_fc\\.raw)("
              + Packing.ENDING
              + ")?");

  private SampleTypes() {}

  /** The type with a name such as {@code f32}, if there is one. */
  static Optional<SampleType> of(String name, boolean bigEndian) {
    String label = name + (bigEndian && !name.endsWith("8") ? "be" : "");
    return Arrays.stream(SampleType.values()).filter(t -> t.label().equals(label)).findFirst();
  }

  /** The type that a file's ending tells, such as {@code .i8}, or SatDump's {@code .soft}. */
  public static Optional<SampleType> ofFileName(String name) {
    Matcher parts = TYPED_NAME.matcher(name.toLowerCase(Locale.ROOT));
    if (!parts.matches()) {
      return Optional.empty();
    }
    return parts.group(3) != null
        ? Optional.of(SampleType.I8)
        : of(parts.group(1).replace('s', 'i'), "be".equals(parts.group(2)));
  }

  static boolean namesComplex(String name) {
    return COMPLEX_NAME.matcher(name.toLowerCase(Locale.ROOT)).matches();
  }
}
