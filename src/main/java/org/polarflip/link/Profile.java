package org.polarflip.link;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.toml.TomlMapper;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.Internal;
import org.polarflip.util.JsonText;
import org.polarflip.util.TextFiles;

/**
 * A file of settings, in TOML or JSON: some for all commands, a table for each, and named links.
 */
@Internal
public final class Profile {
  private static final int VERSION = 1;
  private static final String LINKS = "links";

  private final Path file;
  private final Set<String> knownKeys = keysOf(topic -> true);
  private final ObjectNode tree;

  private Profile(Path file, Map<String, Set<String>> commandKeys) {
    this.file = file;
    commandKeys.values().forEach(knownKeys::addAll);
    tree = parse(TextFiles.read(file, "profile"));
    checkVersion(tree.remove("version"));
    Set<String> linkKeys = keysOf(Topic::isPerLink);
    if (tree.has(LINKS) && !tree.get(LINKS).isObject()) {
      throw noTable(LINKS);
    }
    tree.path(LINKS)
        .properties()
        .forEach(link -> checkTable(link.getValue(), linkKeys, "links." + link.getKey()));
  }

  /** Reads a profile, and refuses what none of these commands has among its keys. */
  public static Profile read(Path file, Map<String, Set<String>> commandKeys) {
    Profile profile = new Profile(file, commandKeys);
    profile.checkKeys(commandKeys);
    return profile;
  }

  /**
   * Reads a profile for the Java library. That knows no command's keys, so it refuses only an
   * unknown key that looks like a typo.
   */
  static LinkSpec readLinks(Path file) {
    Profile profile = new Profile(file, Map.of());
    for (Map.Entry<String, JsonNode> entry : profile.tree.properties()) {
      String key = Spelling.key(entry.getKey());
      if (profile.knownKeys.stream().anyMatch(known -> Spelling.isTypoOf(key, known))) {
        profile.check(key, profile.knownKeys, "");
      }
    }
    return profile.spec("", setting -> true);
  }

  /** The keys of the settings on some topics. */
  private static Set<String> keysOf(Predicate<Topic> topics) {
    Set<String> keys = new TreeSet<>();
    Topic.allSettings().stream()
        .filter(setting -> topics.test(setting.topic()))
        .forEach(setting -> setting.flags().forEach(flag -> keys.add(Spelling.key(flag))));
    return keys;
  }

  /** The tables that hold for a command, the strongest first. */
  public List<JsonNode> tables(String command) {
    return List.of(tree.path(command), tree);
  }

  /** The link of a command that takes these settings. Named links come with a choice of decoder. */
  public LinkSpec spec(String command, Predicate<Setting<?>> taken) {
    LinkSpec top = specIn(tree, taken);
    if (isModulationOfSimulate(top)) {
      top = top.without(SymbolSettings.MODULATION::equals);
    }
    if (taken.test(DecodingSettings.DECODER)) {
      for (Map.Entry<String, JsonNode> link : tree.path(LINKS).properties()) {
        String name = link.getKey();
        top = top.withLink(name, Links.about(name, () -> specIn(link.getValue(), taken)));
      }
    }
    return top.overriddenBy(specIn(tree.path(command), taken));
  }

  /**
   * Release 1.1.0 gave a top-level {@code modulation = "bpsk"} to {@code simulate} alone, whose
   * default it is. Unless a newer key shows otherwise, it must not turn soft bits into symbols.
   */
  private static boolean isModulationOfSimulate(LinkSpec top) {
    return top.given(SymbolSettings.MODULATION) == SymbolSettings.Named.BPSK
        && !top.has(SymbolSettings.SEARCHES_CARRIER)
        && !top.get(CodeSettings.PRESET).settings().containsKey("carrier");
  }

  private LinkSpec specIn(JsonNode table, Predicate<Setting<?>> taken) {
    LinkSpec spec = LinkSpec.DEFAULTS;
    for (Map.Entry<String, JsonNode> entry : table.properties()) {
      Setting<?> setting = Topic.settingNamed(entry.getKey()).filter(taken).orElse(null);
      if (setting != null) {
        LinkSpec before = spec;
        spec = naming(() -> before.read(setting, given(setting.flag(), entry.getValue())));
      }
    }
    return spec;
  }

  /** One of its values, for this flag. */
  public RawValue given(String flag, JsonNode value) {
    return RawValue.of(flag, value, file);
  }

  /** Runs a step, and puts the file's name before the message of any BadInputException. */
  public <T> T naming(Supplier<T> step) {
    try {
      return step.get();
    } catch (BadInputException e) {
      throw new BadInputException(file + ": " + e.getMessage(), e);
    }
  }

  private ObjectNode parse(String text) {
    List<String> lines = new ArrayList<>(text.lines().toList());
    String title = "";
    for (int i = 0; i < lines.size() && isTitle(lines.get(i).strip()); i++) {
      String line = lines.set(i, "").strip();
      title = title.isEmpty() && !line.startsWith("#") ? line : title;
    }
    String body = String.join("\n", lines) + "\n";
    if (body.isBlank() && !title.isEmpty()) {
      throw new BadInputException(
          "%s starts with %s and holds no setting; write each as key = value"
              .formatted(file, TextFiles.quoted(title)));
    }
    if (body.isBlank() && file.toString().endsWith(".json")) {
      throw new BadInputException(file + " is empty; write the settings as {\"N\": 256}");
    }
    if (body.strip().startsWith("{")) {
      return JsonText.object(body, 0, file.toString());
    }
    try {
      return new TomlMapper().readValue(body, ObjectNode.class);
    } catch (JsonProcessingException e) {
      JsonLocation at = e.getLocation();
      int number = Math.max(1, Math.min(lines.size(), at == null ? 1 : at.getLineNr()));
      String line = lines.isEmpty() ? "" : lines.get(number - 1).strip();
      throw new BadInputException(
          "%s, line %d: %s is not TOML (%s); %s"
              .formatted(
                  file,
                  number,
                  TextFiles.quoted(line),
                  TextFiles.quoted(e.getOriginalMessage()),
                  wayOut(line)),
          e);
    } catch (NumberFormatException e) {
      throw new BadInputException(file + " holds a number that is out of range; correct it", e);
    }
  }

  /**
   * Whether a line above the first setting is a title or comment, and no setting that lacks its
   * equals sign.
   */
  private boolean isTitle(String line) {
    String firstWord = Spelling.key(line.split("[\\s:,;]", 2)[0]);
    return line.startsWith("#")
        || line.startsWith("//")
        || !(line.contains("=") || line.matches("[-\\[{].*") || knownKeys.contains(firstWord));
  }

  private static String wayOut(String line) {
    if (line.matches("[^=]*=\\s*-?\\d+,\\d+")) {
      return "write a decimal point, not a comma, and put a list in [brackets]";
    }
    return line.contains("\\")
        ? "put a path with backslashes in 'single quotes'"
        : "write each key once as key = value, with text in straight \"quotes\"";
  }

  private void checkVersion(@Nullable JsonNode version) {
    if (version != null && !(version.isInt() && version.intValue() == VERSION)) {
      throw new BadInputException(
          "%s has version %s, but this PolarFlip reads version = %d; use a newer PolarFlip or correct the key"
              .formatted(file, TextFiles.quoted(version.toString()), VERSION));
    }
  }

  private void checkKeys(Map<String, Set<String>> commandKeys) {
    for (Map.Entry<String, JsonNode> entry : tree.properties()) {
      String key = entry.getKey();
      Set<String> ofCommand = commandKeys.get(key);
      if (!entry.getValue().isObject()) {
        check(key, knownKeys, "");
      } else if (ofCommand != null) {
        checkTable(entry.getValue(), ofCommand, key);
      } else if (!key.equals(LINKS)) {
        Set<String> tables = new TreeSet<>(commandKeys.keySet());
        tables.add(LINKS);
        throw new BadInputException(
            "%s has the unknown table %s; did you mean [%s]? Settings for all commands go above the first table"
                .formatted(file, TextFiles.quoted(key), Spelling.nearest(key, tables)));
      }
    }
  }

  private void checkTable(JsonNode table, Set<String> known, String title) {
    if (!table.isObject()) {
      throw noTable(title);
    }
    String place = " in the table " + TextFiles.quoted(title);
    table.fieldNames().forEachRemaining(key -> check(key, known, place));
  }

  private BadInputException noTable(String title) {
    return new BadInputException(
        "%s: %s is no table; give each link a table [links.NAME]"
            .formatted(file, TextFiles.quoted(title)));
  }

  private void check(String key, Set<String> known, String place) {
    if (known.contains(Spelling.key(key))) {
      return;
    }
    String wayOut =
        knownKeys.contains(Spelling.key(key))
            ? "it does not apply there, so move it above the first table"
            : "did you mean '" + Spelling.nearest(Spelling.key(key), known) + "'?";
    throw new BadInputException(
        "%s has the unknown key %s%s; %s".formatted(file, TextFiles.quoted(key), place, wayOut));
  }
}
