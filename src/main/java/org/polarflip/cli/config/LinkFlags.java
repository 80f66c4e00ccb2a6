package org.polarflip.cli.config;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.polarflip.link.LinkSpec;
import org.polarflip.link.LinkWarnings;
import org.polarflip.link.RawValue;
import org.polarflip.link.Setting;
import org.polarflip.link.Topic;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Gives a command a flag for each setting of a link that it takes, and collects their values. */
@Command
public final class LinkFlags implements GeneratedFlags {
  private final Predicate<Setting<?>> taken;
  private final List<OptionSpec> options = new ArrayList<>();
  private LinkSpec given = LinkSpec.DEFAULTS;
  private boolean showsDefaults = true;

  private LinkFlags(Predicate<Setting<?>> taken) {
    this.taken = taken;
  }

  /** For a command that finds frames and decodes them. */
  public static LinkFlags all() {
    return new LinkFlags(setting -> true);
  }

  /** For a command that decodes its own test frames, and so needs no framing. */
  public static LinkFlags schemeAndDecoder() {
    return new LinkFlags(setting -> setting.topic().isPerLink());
  }

  /** The settings that sender and receiver share, and some more. */
  public static LinkFlags schemeAnd(List<Setting<?>> more) {
    return new LinkFlags(setting -> setting.topic().describesScheme() || more.contains(setting));
  }

  /** For a command that searches for whatever is not given, so that no default applies. */
  public LinkFlags withoutDefaults() {
    showsDefaults = false;
    return this;
  }

  /** A command's link flags: none, or one. */
  static List<LinkFlags> of(CommandSpec command) {
    return GeneratedFlags.mixinsOf(command, LinkFlags.class);
  }

  /** A setting's flag, which takes text. */
  public static OptionSpec.Builder flagOf(Setting<?> setting) {
    String label = setting.form().label();
    OptionSpec.Builder flag =
        OptionSpec.builder(setting.flags().toArray(String[]::new))
            .userObject(setting)
            .description(setting.help() + " (default: " + setting.defaultInWords() + ").");
    return label.isEmpty() ? flag.type(Boolean.class) : flag.type(String.class).paramLabel(label);
  }

  @Override
  public void addFlagsTo(CommandSpec command) {
    for (Setting<?> setting : Topic.allSettings().stream().filter(taken).toList()) {
      OptionSpec.Builder flag = flagOf(setting);
      options.add((showsDefaults ? flag : flag.description(setting.help() + ".")).build());
    }
    options.forEach(command::addOption);
  }

  boolean takes(Setting<?> setting) {
    return taken.test(setting);
  }

  /** Reads the parsed flags, which override the profile's settings. */
  void collect(LinkSpec profile) {
    LinkSpec flags = LinkSpec.DEFAULTS;
    for (OptionSpec option : options) {
      Object value = option.getValue();
      if (value != null && option.userObject() instanceof Setting<?> setting) {
        flags = flags.read(setting, new RawValue(setting.flag(), value, null));
      }
    }
    given = profile.overriddenBy(flags);
  }

  /** What the flags and the profile give. */
  public LinkSpec spec() {
    return given;
  }

  /**
   * A recording's settings, overridden by the flags and the profile. It warns of surprising
   * combinations.
   */
  public LinkSpec over(LinkSpec recorded, Consumer<String> warnings) {
    LinkSpec spec = recorded.overriddenBy(given);
    LinkWarnings.of(spec).forEach(warnings);
    return spec;
  }

  /** What the flags and the profile give, with the warnings of {@link #over}. */
  public LinkSpec spec(Consumer<String> warnings) {
    return over(LinkSpec.DEFAULTS, warnings);
  }
}
