package org.polarflip.cli.config;

import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.polarflip.link.Setting;
import org.polarflip.link.Topic;
import picocli.CommandLine.Help;
import picocli.CommandLine.IHelpSectionRenderer;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Lists a command's flags in groups: the everyday ones, those of the link, then the others. */
public final class GroupedHelp implements IHelpSectionRenderer {
  private static final String EVERYDAY = "Everyday flags";
  private static final String OTHER = "Other flags";

  @Override
  public String render(Help help) {
    Map<String, List<OptionSpec>> groups = groups(help.commandSpec());
    StringBuilder text = new StringBuilder();
    groups.forEach(
        (heading, options) -> {
          Help.Layout layout = help.createDefaultLayout();
          options.forEach(option -> layout.addOption(option, help.parameterLabelRenderer()));
          text.append(groups.size() > 1 ? help.createHeading("%n@|bold " + heading + "|@%n") : "");
          text.append(layout);
        });
    return text.toString();
  }

  private static Map<String, List<OptionSpec>> groups(CommandSpec command) {
    List<OptionSpec> rest = new ArrayList<>(command.options());
    Map<String, List<OptionSpec>> groups = new LinkedHashMap<>();
    Everyday everyday = command.userObject().getClass().getAnnotation(Everyday.class);
    for (String name : everyday == null ? new String[0] : everyday.value().split(" ", -1)) {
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
