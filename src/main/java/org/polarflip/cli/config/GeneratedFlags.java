package org.polarflip.cli.config;

import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Model.CommandSpec;

/**
 * A picocli mixin whose flags are generated from a link's settings, so that a setting is declared
 * only once.
 */
public interface GeneratedFlags {
  void addFlagsTo(CommandSpec command);

  /** A command's mixins of a type, however deeply they nest. */
  static <T> List<T> mixinsOf(CommandSpec command, Class<T> type) {
    List<T> found = new ArrayList<>();
    for (CommandSpec mixin : command.mixins().values()) {
      if (type.isInstance(mixin.userObject())) {
        found.add(type.cast(mixin.userObject()));
      }
      found.addAll(mixinsOf(mixin, type));
    }
    return found;
  }
}
