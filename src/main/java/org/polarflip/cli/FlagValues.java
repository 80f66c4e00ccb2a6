package org.polarflip.cli;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Reads and writes the values of the code and decoder flags. */
final class FlagValues {
  private FlagValues() {}

  /** The word that a flag was given, in lower case; the first choice if it was not given. */
  static String oneOf(String flag, @Nullable String value, String... choices) {
    String word = value == null ? choices[0] : value.strip().toLowerCase(Locale.ROOT);
    if (!List.of(choices).contains(word)) {
      throw new BadInputException(
          "%s '%s' is unknown; use one of %s".formatted(flag, value, String.join(", ", choices)));
    }
    return word;
  }

  /** Empty for {@code auto}, and for a flag that was not given. */
  static OptionalDouble numberOrAuto(String flag, @Nullable String value) {
    String word = value == null ? "auto" : value.strip().toLowerCase(Locale.ROOT);
    try {
      return switch (word) {
        case "auto" -> OptionalDouble.empty();
        case "inf", "infinity" -> OptionalDouble.of(Double.POSITIVE_INFINITY);
        default -> OptionalDouble.of(new BigDecimal(word).doubleValue());
      };
    } catch (NumberFormatException e) {
      throw new BadInputException(
          "%s '%s' is not a number; use auto, or a number such as 0.3".formatted(flag, value), e);
    }
  }

  /** The flags that were given to a mixin whose fields are null otherwise, as NAME=VALUE. */
  static List<String> given(Object mixin) {
    List<String> flags = new ArrayList<>();
    for (OptionSpec option : CommandSpec.forAnnotatedObject(mixin).options()) {
      Object value = option.getValue();
      if (value != null) {
        flags.add(option.names()[0] + "=" + value);
      }
    }
    return flags;
  }
}
