package org.polarflip.cli;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * A first look at a command's arguments, before picocli parses them and insists on required ones.
 *
 * @param options the last value of each option that is given, by longest name
 */
record Arguments(Map<String, String> options, List<String> positionals) {
  static Arguments scan(CommandSpec command, List<String> words) {
    Map<String, String> options = new HashMap<>();
    List<String> positionals = new ArrayList<>();
    for (int i = 0; i < words.size(); i++) {
      String word = words.get(i);
      if (word.equals("--")) {
        positionals.addAll(words.subList(i + 1, words.size()));
        break;
      }
      if (!word.startsWith("-") || word.equals("-")) {
        positionals.add(word);
        continue;
      }
      String name = word.startsWith("--") ? word.split("=", 2)[0] : word.substring(0, 2);
      OptionSpec option = find(command, name);
      if (option != null) {
        boolean valueFollows =
            name.equals(word)
                && i + 1 < words.size()
                && (option.arity().min() > 0
                    || (option.arity().max() > 0 && !words.get(i + 1).startsWith("-")));
        String attached = word.substring(name.length()).replaceFirst("^=", "");
        options.put(option.longestName(), valueFollows ? words.get(++i) : attached);
      }
    }
    return new Arguments(options, positionals);
  }

  private static @Nullable OptionSpec find(CommandSpec command, String name) {
    return command.optionsMap().getOrDefault(name, command.negatedOptionsMap().get(name));
  }
}
