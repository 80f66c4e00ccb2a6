package org.polarflip.release;

import java.util.Set;
import java.util.TreeSet;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** The shape of the command line. {@link CallList} holds the values that it accepts. */
final class FlagSurface {
  /** So many arguments stand for any number. */
  private static final int MANY = 3;

  private FlagSurface() {}

  static Set<String> of(String command, CommandSpec spec) {
    Set<String> facts = new TreeSet<>(Set.of(command));
    for (OptionSpec option : spec.options()) {
      for (String name : option.names()) {
        addOption(facts, command, name, option);
      }
    }
    long least = 0;
    long most = 0;
    for (PositionalParamSpec positional : spec.positionalParameters()) {
      least += positional.arity().min();
      most += positional.isMultiValue() ? positional.index().max() + 1L : positional.arity().max();
    }
    for (int count = 1; count <= Math.min(most, MANY); count++) {
      facts.add(
          command
              + (count == MANY ? " takes any number of arguments" : " takes argument " + count));
    }
    for (int count = 1; count <= least; count++) {
      facts.add(command + Facts.REQUIRES + "argument " + count);
    }
    spec.subcommands()
        .forEach((name, child) -> facts.addAll(of(command + " " + name, child.getCommandSpec())));
    return facts;
  }

  private static void addOption(Set<String> facts, String command, String name, OptionSpec option) {
    String flag = command + " " + name;
    facts.add(flag);
    // Exact, because a flag that takes more would swallow the file name behind it.
    int most = option.arity().max();
    facts.add(flag + " takes values up to " + (most == Integer.MAX_VALUE ? "any number" : most));
    for (int count = 1; count <= option.arity().min(); count++) {
      facts.add(flag + Facts.REQUIRES + "value " + count);
    }
    if (option.required() && option.group() == null) {
      facts.add(command + Facts.REQUIRES + name);
    }
    for (String other : option.names()) {
      if (!other.equals(name)) {
        facts.add(flag + " is also " + other);
      }
    }
  }
}
