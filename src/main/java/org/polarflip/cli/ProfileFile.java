package org.polarflip.cli;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.toml.TomlMapper;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.file.TextFiles;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/** Parses a profile and checks its keys against those of all commands. */
final class ProfileFile {
  private static final int VERSION = 1;

  private final String name;
  private final Map<String, CommandLine> commands;
  private final Set<String> anyCommandsKeys = new TreeSet<>();

  private ProfileFile(String name, CommandSpec root) {
    this.name = name;
    commands = root.subcommands();
    commands.values().forEach(c -> anyCommandsKeys.addAll(Settings.keys(c.getCommandSpec())));
  }

  static ObjectNode parse(String text, String name, CommandSpec root) {
    ProfileFile file = new ProfileFile(name, root);
    ObjectNode tree = file.tree(text);
    file.checkVersion(tree.remove("version"));
    file.checkKeys(tree);
    return tree;
  }

  private ObjectNode tree(String text) {
    List<String> lines = new ArrayList<>(text.lines().toList());
    for (int i = 0; i < lines.size() && isTitle(lines.get(i).strip()); i++) {
      lines.set(i, "");
    }
    try {
      return new TomlMapper().readValue(String.join("\n", lines) + "\n", ObjectNode.class);
    } catch (JsonProcessingException e) {
      JsonLocation at = e.getLocation();
      int number = Math.max(1, Math.min(lines.size(), at == null ? 1 : at.getLineNr()));
      String line = lines.isEmpty() ? "" : lines.get(number - 1).strip();
      throw new BadInputException(
          "%s, line %d: %s is not TOML (%s); %s"
              .formatted(
                  name,
                  number,
                  TextFiles.quoted(line),
                  TextFiles.quoted(e.getOriginalMessage()),
                  wayOut(line)),
          e);
    } catch (NumberFormatException e) {
      throw new BadInputException(name + " holds a number that is out of range; correct it", e);
    }
  }

  /** Words above the first setting, unless they are a setting that lacks its equals sign. */
  private boolean isTitle(String line) {
    String firstWord = Settings.key(line.split("[\\s:,;]", 2)[0]);
    return line.startsWith("#")
        || !(line.contains("=")
            || line.startsWith("[")
            || line.startsWith("-")
            || anyCommandsKeys.contains(firstWord));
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
              .formatted(name, TextFiles.quoted(version.toString()), VERSION));
    }
  }

  private void checkKeys(ObjectNode tree) {
    for (Map.Entry<String, JsonNode> entry : tree.properties()) {
      String key = entry.getKey();
      JsonNode value = entry.getValue();
      CommandLine command = commands.get(key);
      if (!value.isObject()) {
        check(key, anyCommandsKeys, "");
      } else if (command != null) {
        checkTable(value, Settings.keys(command.getCommandSpec()), key);
      } else if (key.equals(Settings.LINKS)) {
        Set<String> linkKeys = new TreeSet<>();
        commands.values().forEach(c -> linkKeys.addAll(Settings.linkKeys(c.getCommandSpec())));
        value.properties().forEach(l -> checkTable(l.getValue(), linkKeys, "links." + l.getKey()));
      } else {
        Set<String> tables = new TreeSet<>(commands.keySet());
        tables.add(Settings.LINKS);
        throw new BadInputException(
            "%s has the unknown table %s; did you mean [%s]? Settings for all commands go above the first table"
                .formatted(name, TextFiles.quoted(key), nearest(key, tables)));
      }
    }
  }

  private void checkTable(JsonNode table, Set<String> known, String title) {
    if (!table.isObject()) {
      throw new BadInputException(
          "%s: %s is no table; give each link a table [links.NAME]"
              .formatted(name, TextFiles.quoted(title)));
    }
    String place = " in the table " + TextFiles.quoted(title);
    table.fieldNames().forEachRemaining(key -> check(key, known, place));
  }

  private void check(String key, Set<String> known, String place) {
    if (known.contains(Settings.key(key))) {
      return;
    }
    String wayOut =
        anyCommandsKeys.contains(Settings.key(key))
            ? "it does not apply there, so move it above the first table"
            : "did you mean '" + nearest(Settings.key(key), known) + "'?";
    throw new BadInputException(
        "%s has the unknown key %s%s; %s".formatted(name, TextFiles.quoted(key), place, wayOut));
  }

  static String nearest(String key, Set<String> known) {
    String best = "";
    int bestDistance = Integer.MAX_VALUE;
    for (String candidate : known) {
      // A shortened name is closer than its missing letters suggest.
      boolean part = key.length() > 2 && candidate.contains(key);
      int distance = editDistance(key, candidate) * (part ? 1 : 4);
      if (distance < bestDistance) {
        best = candidate;
        bestDistance = distance;
      }
    }
    return best;
  }

  private static int editDistance(String a, String b) {
    int[] row = new int[b.length() + 1];
    Arrays.setAll(row, j -> j);
    for (int i = 0; i < a.length(); i++) {
      int diagonal = row[0]++;
      for (int j = 0; j < b.length(); j++) {
        int change = a.regionMatches(true, i, b, j, 1) ? 0 : 1;
        int above = row[j + 1];
        row[j + 1] = Math.min(diagonal + change, Math.min(above, row[j]) + 1);
        diagonal = above;
      }
    }
    return row[b.length()];
  }
}
