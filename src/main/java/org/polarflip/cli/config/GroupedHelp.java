package org.polarflip.cli.config;

import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.polarflip.link.Setting;
import org.polarflip.link.Topic;
import picocli.CommandLine.Help;
import picocli.CommandLine.IHelpSectionRenderer;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * A command's list of flags. {@code --help} shows the {@link Everyday} ones and an example, and
 * {@code --help-all} every flag in groups: the everyday ones, those of the link, then the others.
 */
public final class GroupedHelp implements IHelpSectionRenderer {
  /** The flag that asks for the whole list. */
  public static final String ALL = "--help-all";

  private static final String EVERYDAY = "Everyday flags";
  private static final String OTHER = "Other flags";

  /** The flag itself. To picocli it is a kind of help, which needs no other argument. */
  @SuppressWarnings("deprecation") // Its successor, usageHelp, may stand on only one flag.
  static OptionSpec flag() {
    return OptionSpec.builder(ALL).help(true).description("Show every flag and exit.").build();
  }

  @Override
  public String render(Help help) {
    CommandSpec command = help.commandSpec();
    Map<String, List<OptionSpec>> groups = groups(command);
    Everyday everyday = everyday(command);
    boolean all = everyday == null || Boolean.TRUE.equals(command.findOption(ALL).getValue());
    if (!all) {
      groups.keySet().retainAll(List.of(EVERYDAY));
    }
    StringBuilder text = new StringBuilder();
    groups.forEach(
        (heading, options) -> {
          Help.Layout layout = help.createDefaultLayout();
          options.forEach(option -> layout.addOption(option, help.parameterLabelRenderer()));
          text.append(groups.size() > 1 ? help.createHeading("%n@|bold " + heading + "|@%n") : "");
          text.append(layout);
        });
    if (everyday != null) {
      text.append(help.createHeading("%n@|bold For example|@%n"));
      for (String example : everyday.examples()) {
        text.append("  polarflip %s%n".formatted(example));
      }
    }
    return all ? text.toString() : text + "%n%s lists every flag.%n".formatted(ALL);
  }

  private static @Nullable Everyday everyday(CommandSpec command) {
    return command.userObject().getClass().getAnnotation(Everyday.class);
  }

  private static Map<String, List<OptionSpec>> groups(CommandSpec command) {
    List<OptionSpec> rest = new ArrayList<>(command.options());
    Map<String, List<OptionSpec>> groups = new LinkedHashMap<>();
    Everyday everyday = everyday(command);
    String flags = everyday == null ? "" : everyday.flags();
    for (String name : flags.isEmpty() ? new String[0] : flags.split(" ", -1)) {
      OptionSpec option = Objects.requireNonNull(command.findOption(name), name);
      groups.computeIfAbsent(EVERYDAY, heading -> new ArrayList<>()).add(option);
      rest.remove(option);
    }
    for (Topic topic : Topic.values()) {
      groups.put(topic.heading(), new ArrayList<>());
    }
    rest.sort(Comparator.comparing(option -> headingOf(option).equals(OTHER)));
    rest.forEach(o -> groups.computeIfAbsent(headingOf(o), heading -> new ArrayList<>()).add(o));
    groups.values().removeIf(List::isEmpty);
    return groups;
  }

  private static String headingOf(OptionSpec option) {
    if (option.userObject() instanceof Setting<?> setting) {
      return setting.topic().heading();
    }
    Heading heading = null;
    if (option.userObject() instanceof Field field) {
      heading = field.getAnnotation(Heading.class);
      heading = heading != null ? heading : field.getDeclaringClass().getAnnotation(Heading.class);
    }
    return heading == null ? OTHER : heading.value();
  }
}
