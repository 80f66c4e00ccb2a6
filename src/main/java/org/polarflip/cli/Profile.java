package org.polarflip.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.Stack;
import org.polarflip.BadInputException;
import org.polarflip.file.TextFiles;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;

/**
 * Gives commands {@code --config}. Settings become ordinary flags before parsing, so they are
 * checked as flags are. Flags win over the command's table, that over the top of the profile, and
 * that over a recording's own settings.
 */
final class Profile {
  private static final String FLAG = "--config";

  /** Keys that answer the same question: the stronger source's answer replaces the other's. */
  private static final Map<String, Set<String>> DISPLACES =
      Map.of(
          "info-set", Set.of("frozen-set", "construction", "design-snr"),
          "frozen-set", Set.of("info-set", "construction", "design-snr"),
          "construction", Set.of("info-set", "frozen-set", "design-snr"),
          "design-snr", Set.of("info-set", "frozen-set"),
          "sync-word", Set.of("sync-tag"),
          "sync-tag", Set.of("sync-word"),
          "payload", Set.of("payloads"),
          "payloads", Set.of("payload"));

  private static final Set<String> RECEIVERS = Set.of("receive", "replay");

  private final CommandSpec command;
  private final List<String> flags = new ArrayList<>();
  private final List<String> inputs = new ArrayList<>();
  private final Set<String> settled = new HashSet<>();

  private Profile(CommandSpec command) {
    this.command = command;
  }

  /** Call it once, after all subcommands are added. */
  static void install(CommandLine root) {
    for (CommandLine subcommand : new HashSet<>(root.getSubcommands().values())) {
      CommandSpec spec = subcommand.getCommandSpec();
      spec.addOption(
          OptionSpec.builder(FLAG)
              .paramLabel("FILE")
              .type(Path.class)
              .description("TOML profile with any of these settings; flags win (default: none).")
              .build());
      spec.preprocessor((stack, command, argument, info) -> splice(stack, command));
    }
  }

  @SuppressWarnings("JdkObsolete") // The stack is picocli's.
  private static boolean splice(Stack<String> stack, CommandSpec command) {
    List<String> words = new ArrayList<>(stack);
    Collections.reverse(words);
    Profile profile = new Profile(command);
    try {
      profile.gather(Arguments.scan(command, words));
    } catch (BadInputException e) {
      throw new ParameterException(command.commandLine(), String.valueOf(e.getMessage()), e);
    }
    words.addAll(0, profile.flags);
    words.addAll(0, profile.inputs);
    Collections.reverse(words);
    stack.clear();
    stack.addAll(words);
    return false;
  }

  private void gather(Arguments given) {
    if (given.options().containsKey("--help")) {
      return;
    }
    settle(given.options().keySet().stream().map(Settings::key).toList());
    if (!given.positionals().isEmpty()) {
      settled.add(Settings.INPUT);
    }
    String name = given.options().getOrDefault(FLAG, "");
    if (!name.isEmpty()) {
      Path file = Path.of(name);
      addProfile(ProfileFile.parse(TextFiles.read(file, "profile"), name, command.root()), file);
    }
    if (Settings.mixin(command, ReplayInput.class) != null) {
      RecordedSettings.among(inputs.isEmpty() ? given.positionals() : inputs, command)
          .ifPresent(
              recording -> addWithLinks(recording.settings(), new Settings(recording.file())));
    }
  }

  private void addProfile(JsonNode profile, Path file) {
    Settings settings = new Settings(file);
    add(profile.path(command.name()), settings);
    if (profile.has("in") && !RECEIVERS.contains(command.name())) {
      // Beside an input, the output is the receiver's: a transmitter must not take its port.
      settled.add("out");
    }
    addWithLinks(profile, settings);
  }

  private void add(JsonNode table, Settings settings) {
    List<String> added = new ArrayList<>();
    for (Map.Entry<String, JsonNode> entry : table.properties()) {
      String key = Settings.key(entry.getKey());
      if (entry.getValue().isObject() || settled.contains(key)) {
        continue;
      }
      OptionSpec option = Settings.option(command, key);
      if (option != null) {
        flags.addAll(settings.flags(option, entry.getValue()));
        added.add(key);
      } else if (key.equals(Settings.INPUT) && !command.positionalParameters().isEmpty()) {
        inputs.addAll(settings.words(command.positionalParameters().get(0), key, entry.getValue()));
        added.add(key);
      }
    }
    settle(added);
  }

  private void settle(List<String> keys) {
    settled.addAll(keys);
    keys.forEach(key -> settled.addAll(DISPLACES.getOrDefault(key, Set.of())));
  }

  private void addWithLinks(JsonNode tree, Settings settings) {
    add(tree, settings);
    CommandSpec mixin = Settings.mixin(command, LinkOptions.class);
    if (mixin == null || !(mixin.userObject() instanceof LinkOptions links)) {
      return;
    }
    for (Map.Entry<String, JsonNode> link : tree.path(Settings.LINKS).properties()) {
      if (!links.namedLinks().containsKey(link.getKey())) {
        Profile own = new Profile(mixin);
        own.add(link.getValue(), settings);
        links.addLink(link.getKey(), own.flags);
      }
    }
  }
}
