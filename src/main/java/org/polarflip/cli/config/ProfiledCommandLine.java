package org.polarflip.cli.config;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.polarflip.BadInputException;
import org.polarflip.link.LinkSpec;
import org.polarflip.link.Profile;
import org.polarflip.link.RawValue;
import org.polarflip.link.Setting;
import org.polarflip.link.Spelling;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * A command line whose commands take {@code --config}. A link's settings are read from the profile
 * with their types. A command's own keys become flags, so that they are checked as flags are.
 */
public final class ProfiledCommandLine extends CommandLine {
  private static final String FLAG = "--config";

  /** The key that stands for a command's files or endpoints. */
  private static final String INPUT = "input";

  /**
   * Keys that exclude each other: once the flags or a table give one, later tables' are ignored.
   */
  private static final Set<String> PAYLOAD_KEYS = Set.of("payload", "payloads", "lines", "data");

  private static final Set<String> RECEIVERS = Set.of("receive", "replay");

  public ProfiledCommandLine(Object root, Class<?>... commands) {
    super(root);
    for (Class<?> command : commands) {
      addSubcommand(command);
    }
    for (CommandLine subcommand : getSubcommands().values()) {
      CommandSpec command = subcommand.getCommandSpec();
      GeneratedFlags.mixinsOf(command, GeneratedFlags.class)
          .forEach(flags -> flags.addFlagsTo(command));
      command.addOption(
          OptionSpec.builder(FLAG)
              .paramLabel("FILE")
              .type(Path.class)
              .description("A profile, with any of these settings; flags win (default: none).")
              .build());
      command.addOption(GroupedHelp.flag());
    }
    getCommandSpec().addOption(GroupedHelp.flag());
    setExecutionStrategy(ProfiledCommandLine::run);
  }

  private static int run(ParseResult parsed) {
    ParseResult last = parsed.hasSubcommand() ? parsed.subcommand() : parsed;
    if (!last.hasMatchedOption(GroupedHelp.ALL)) {
      return new RunLast().execute(parsed);
    }
    CommandLine command = last.commandSpec().commandLine();
    command.usage(command.getOut());
    for (CommandLine subcommand : command.getSubcommands().values()) {
      subcommand.getCommandSpec().findOption(GroupedHelp.ALL).setValue(true);
      command.getOut().println();
      subcommand.usage(command.getOut());
    }
    return 0;
  }

  /**
   * Whether the arguments may name a profile. That is checked against the keys of every command, so
   * all commands must then be built.
   */
  public static boolean mayNameProfile(String... args) {
    for (String word : args) {
      if (word.startsWith(FLAG)) {
        return true;
      }
    }
    return false;
  }

  /** A first, lenient parse finds the profile, which may supply what the flags leave out. */
  @Override
  public ParseResult parseArgs(String... args) {
    ParseResult first = parse(args, true);
    ParseResult given = first.subcommand();
    if (given == null
        || given.hasMatchedOption(GroupedHelp.ALL)
        || given.isUsageHelpRequested()
        || given.isVersionHelpRequested()) {
      return parse(args, false);
    }
    CommandSpec command = given.commandSpec();
    try {
      Path file = given.matchedOptionValue(FLAG, null);
      if (file == null || file.toString().isEmpty()) {
        ParseResult result =
            first.errors().isEmpty() && given.errors().isEmpty() ? first : parse(args, false);
        LinkFlags.of(command).forEach(flags -> flags.collect(LinkSpec.DEFAULTS));
        return result;
      }
      Profile profile = Profile.read(file, keysOfCommands());
      List<String> words = new ArrayList<>(List.of(args));
      words.addAll(words.indexOf(command.name()) + 1, argumentsFrom(profile, given));
      ParseResult result = parse(words.toArray(String[]::new), false);
      LinkFlags.of(command).forEach(f -> f.collect(profile.spec(command.name(), f::takes)));
      return result;
    } catch (BadInputException e) {
      throw new ParameterException(command.commandLine(), String.valueOf(e.getMessage()), e);
    }
  }

  private ParseResult parse(String[] args, boolean lenient) {
    getSubcommands().values().forEach(c -> c.getCommandSpec().parser().collectErrors(lenient));
    return super.parseArgs(args);
  }

  /** The keys that a profile may hold for each command. */
  public Map<String, Set<String>> keysOfCommands() {
    Map<String, Set<String>> keys = new HashMap<>();
    getSubcommands()
        .forEach((name, c) -> keys.put(name, new TreeSet<>(byKey(c.getCommandSpec()).keySet())));
    return keys;
  }

  private static Map<String, ArgSpec> byKey(CommandSpec command) {
    Map<String, ArgSpec> arguments = new HashMap<>();
    for (OptionSpec option : command.options()) {
      if (!option.usageHelp()
          && !option.versionHelp()
          && !List.of(FLAG, GroupedHelp.ALL).contains(option.longestName())) {
        List.of(option.names()).forEach(name -> arguments.put(Spelling.key(name), option));
      }
    }
    command.positionalParameters().forEach(positional -> arguments.put(INPUT, positional));
    return arguments;
  }

  /** The profile's values for the command's own flags, less those that the user gave. */
  private static List<String> argumentsFrom(Profile profile, ParseResult given) {
    CommandSpec command = given.commandSpec();
    Map<String, ArgSpec> arguments = byKey(command);
    Set<ArgSpec> settled = new HashSet<>(given.matchedArgs());
    List<JsonNode> tables = profile.tables(command.name());
    List<String> words = new ArrayList<>();
    for (int rank = 0; rank < tables.size(); rank++) {
      Map<String, ArgSpec> open = new HashMap<>(arguments);
      open.values().removeIf(settled::contains);
      if (PAYLOAD_KEYS.stream().map(arguments::get).anyMatch(settled::contains)) {
        open.keySet().removeAll(PAYLOAD_KEYS);
      }
      if (rank > 0 && tables.get(rank).has("in") && !RECEIVERS.contains(command.name())) {
        // In a table that also has "in", "out" is the receiver's port, which a transmitter must not
        // take.
        open.remove("out");
      }
      for (Map.Entry<String, JsonNode> entry : tables.get(rank).properties()) {
        ArgSpec argument = open.get(Spelling.key(entry.getKey()));
        if (argument != null && !entry.getValue().isObject() && !isOfLink(argument)) {
          List<String> more =
              profile.naming(
                  () -> words(argument, profile.given(entry.getKey(), entry.getValue())));
          // Files go first, where no flag that takes a list can swallow them.
          words.addAll(argument.isOption() ? words.size() : 0, more);
          settled.add(argument);
        }
      }
    }
    return words;
  }

  /**
   * Whether {@link LinkFlags} reads this flag. One that takes a list of a setting's values belongs
   * to the command instead.
   */
  private static boolean isOfLink(ArgSpec argument) {
    return argument.userObject() instanceof Setting && !argument.isMultiValue();
  }

  private static List<String> words(ArgSpec argument, RawValue value) {
    String start = argument instanceof OptionSpec option ? option.longestName() + "=" : "";
    if (argument.typeInfo().isBoolean()) {
      return List.of(start + value.truth());
    }
    return (argument.isMultiValue() ? value.items() : List.of(value))
        .stream().map(item -> start + text(argument, item)).toList();
  }

  private static String text(ArgSpec argument, RawValue value) {
    if (argument.paramLabel().contains("HEX")) {
      return value.digits();
    }
    return RunInputs.namesFile(argument) ? value.fileName() : value.text();
  }
}
