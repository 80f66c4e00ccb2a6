package org.polarflip.link;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.polarflip.Internal;

/** What a setting is about. That decides which commands take it, and where their help shows it. */
@Internal
public enum Topic {
  CODE("The code"),
  CHAIN("Around the code"),
  NR("The 5G presets"),
  DECODER("The decoder"),
  FRAMING("Samples and frame starts"),
  SYMBOLS("Complex symbols and their carrier");

  private final String heading;

  @SuppressWarnings("ImmutableEnumChecker") // It is filled once, while the declarations load.
  private final List<Setting<?>> settings = new ArrayList<>();

  Topic(String heading) {
    this.heading = heading;
  }

  void declare(Setting<?> setting) {
    settings.add(setting);
  }

  public String heading() {
    return heading;
  }

  /** In the order of their declarations. */
  public List<Setting<?>> settings() {
    // Naming one setting of a class has the JVM run all of that class's declarations.
    Objects.requireNonNull(
        switch (this) {
          case CODE -> CodeSettings.PRESET;
          case CHAIN -> ChainSettings.POSITION_MAP;
          case NR -> NrSettings.CELL_ID;
          case DECODER -> DecodingSettings.DECODER;
          case FRAMING -> FramingSettings.FORMAT;
          case SYMBOLS -> SymbolSettings.MODULATION;
        });
    return Collections.unmodifiableList(settings);
  }

  /** Whether it says how a payload becomes a frame, which sender and receiver must agree on. */
  public boolean describesScheme() {
    return this != DECODER && isPerLink();
  }

  /** Whether a named link has its own. Frames are found before their link is known. */
  public boolean isPerLink() {
    return this != FRAMING && this != SYMBOLS;
  }

  public static List<Setting<?>> allSettings() {
    List<Setting<?>> all = new ArrayList<>();
    for (Topic topic : values()) {
      all.addAll(topic.settings());
    }
    return all;
  }

  /** The setting that a key or a flag names, in any spelling. */
  public static Optional<Setting<?>> settingNamed(String name) {
    return Optional.ofNullable(Index.BY_KEY.get(Spelling.key(name)));
  }

  /** A class of its own, so that it is made only once all settings can be declared. */
  private static final class Index {
    static final Map<String, Setting<?>> BY_KEY = new HashMap<>();

    static {
      for (Setting<?> setting : allSettings()) {
        setting.flags().forEach(flag -> BY_KEY.putIfAbsent(Spelling.key(flag), setting));
      }
    }
  }
}
