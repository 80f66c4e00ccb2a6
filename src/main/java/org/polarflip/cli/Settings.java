package org.polarflip.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.file.TextFiles;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * Turns the keys and values of a profile or a recording into flags.
 *
 * @param origin the file that holds them; paths are relative to it
 */
record Settings(Path origin) {
  /** The table of named links. */
  static final String LINKS = "links";

  /** The key that stands for a command's files or endpoints. */
  static final String INPUT = "input";

  /** The keys whose file may be replaced by a list of its numbers. */
  static final Set<String> POSITION_SETS = Set.of("info-set", "frozen-set");

  /** A flag's name or a key as written, in the one spelling that is compared. */
  static String key(String name) {
    String key = name.replaceFirst("^-+", "").replace('_', '-');
    return key.length() == 1 ? key.toUpperCase(Locale.ROOT) : key;
  }

  static Set<String> keys(CommandSpec command) {
    Set<String> keys = new TreeSet<>();
    for (OptionSpec option : command.options()) {
      if (!option.usageHelp() && !option.versionHelp()) {
        keys.add(key(option.longestName()));
      }
    }
    if (!command.positionalParameters().isEmpty()) {
      keys.add(INPUT);
    }
    keys.remove("config");
    return keys;
  }

  /** The keys that a named link may have; none if the command serves no links. */
  static Set<String> linkKeys(CommandSpec command) {
    CommandSpec mixin = mixin(command, LinkOptions.class);
    return mixin == null ? Set.of() : keys(mixin);
  }

  /** The part of a command that a mixin class declares, however deeply it is nested. */
  static @Nullable CommandSpec mixin(CommandSpec command, Class<?> type) {
    for (CommandSpec mixin : command.mixins().values()) {
      CommandSpec found = type.isInstance(mixin.userObject()) ? mixin : mixin(mixin, type);
      if (found != null) {
        return found;
      }
    }
    return null;
  }

  static @Nullable OptionSpec option(CommandSpec command, String key) {
    return command.options().stream()
        .filter(option -> key(option.longestName()).equals(key))
        .findFirst()
        .orElse(null);
  }

  /** The arguments that give an option this value. */
  List<String> flags(OptionSpec option, JsonNode value) {
    String name = option.longestName();
    if (value.isArray() && POSITION_SETS.contains(key(name))) {
      return List.of(name + "=" + positionFile(name, words(option, name, value)));
    }
    if (option.typeInfo().isBoolean()) {
      return List.of(name + "=" + truth(name, value));
    }
    List<String> words = words(option, name, value);
    return option.isMultiValue()
        ? words.stream().map(word -> name + "=" + word).toList()
        : List.of(name + "=" + String.join(",", words));
  }

  /** One word for a value, or one for each item of a list. */
  List<String> words(ArgSpec argument, String name, JsonNode value) {
    List<String> words = new ArrayList<>();
    for (JsonNode item : value.isArray() ? value : List.of(value)) {
      if (!item.isValueNode() || item.isNull()) {
        throw refusal(name, "takes a number, a text in quotes or a flat list");
      }
      if (item.isNumber() && argument.paramLabel().contains("HEX")) {
        // TOML has already dropped the base and the leading zeros.
        throw refusal(name, "is a number, which loses its leading zeros; put the digits in quotes");
      }
      words.add(item.isTextual() && isFile(argument) ? beside(name, item.asText()) : word(item));
    }
    return words;
  }

  private static String word(JsonNode value) {
    if (value.isBoolean()) {
      return value.booleanValue() ? "on" : "off";
    }
    return value.isNumber() && value.doubleValue() == Double.POSITIVE_INFINITY
        ? "inf"
        : value.asText();
  }

  private boolean truth(String name, JsonNode value) {
    return switch (value.asText().toLowerCase(Locale.ROOT)) {
      case "true", "on", "yes" -> true;
      case "false", "off", "no" -> false;
      default ->
          throw refusal(name, "is " + TextFiles.quoted(value.toString()) + "; use true or false");
    };
  }

  private static boolean isFile(ArgSpec argument) {
    return List.of(argument.auxiliaryTypes()).contains(Path.class)
        || argument.paramLabel().contains("FILE");
  }

  private String beside(String name, String path) {
    if (path.equals("-") || path.contains("://")) {
      return path;
    }
    try {
      return path.startsWith("~/")
          ? Path.of(System.getProperty("user.home"), path.substring(2)).toString()
          : origin.resolveSibling(path).toString();
    } catch (InvalidPathException e) {
      throw refusal(name, "is " + TextFiles.quoted(path) + ", which is no file name; correct it");
    }
  }

  private static Path positionFile(String name, List<String> numbers) {
    try {
      Path file = Files.createTempFile("polarflip-" + key(name) + "-", ".txt");
      file.toFile().deleteOnExit();
      return Files.write(file, numbers);
    } catch (IOException e) {
      throw new UncheckedIOException("cannot write a temporary file for " + name + ": " + e, e);
    }
  }

  private BadInputException refusal(String name, String problem) {
    return new BadInputException("%s: %s %s".formatted(origin, key(name), problem));
  }
}
