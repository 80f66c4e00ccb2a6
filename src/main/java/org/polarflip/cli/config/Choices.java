package org.polarflip.cli.config;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.polarflip.link.RawValue;
import org.polarflip.link.ValueForm;

/** Reads a flag of a command that takes one of a few words. */
public final class Choices {
  private Choices() {}

  /** The word that the flag was given, in lower case; the first choice if it was not given. */
  public static String oneOf(String flag, @Nullable String value, String... choices) {
    return value == null
        ? choices[0]
        : ValueForm.oneOf(List.of(choices), word -> word)
            .reader()
            .apply(new RawValue(flag, value, null));
  }
}
