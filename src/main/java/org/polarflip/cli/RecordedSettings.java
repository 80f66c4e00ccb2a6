package org.polarflip.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.polarflip.BadInputException;
import org.polarflip.file.PositionFile;
import org.polarflip.file.SigMfMeta;
import org.polarflip.file.TextFiles;
import picocli.CommandLine.Model.CommandSpec;

/**
 * The settings that travel in a recording: those of code, decoder and framing. It can name no file
 * and no address, so replaying a stranger's recording touches nothing else.
 */
final class RecordedSettings {
  private RecordedSettings() {}

  /** What a live receiver decodes under, keyed as in a profile. */
  static ObjectNode of(LinkOptions links, FramingOptions framing) {
    List<String> flags = new ArrayList<>(links.flags());
    flags.addAll(FlagValues.given(framing));
    ObjectNode settings = table(flags);
    // The recording holds floats, whatever came in.
    settings.remove(List.of("format", "align"));
    settings.put("align", framing.searches(true) ? "search" : "fixed");
    links
        .namedLinks()
        .forEach((name, own) -> settings.withObjectProperty(Settings.LINKS).set(name, table(own)));
    return settings;
  }

  private static ObjectNode table(List<String> flags) {
    ObjectNode table = JsonNodeFactory.instance.objectNode();
    for (String flag : flags) {
      String[] parts = flag.split("=", 2);
      String key = Settings.key(parts[0]);
      if (Settings.POSITION_SETS.contains(key)) {
        ArrayNode numbers = table.putArray(key);
        Arrays.stream(PositionFile.numbers(Path.of(parts[1]))).forEach(numbers::add);
      } else {
        table.put(key, parts[1]);
      }
    }
    return table;
  }

  /** The recording whose settings a replay of these files takes, if one has any. */
  static Optional<SigMfMeta> among(List<String> files, CommandSpec command) {
    List<SigMfMeta> metas =
        files.stream()
            .flatMap(file -> SigMfMeta.of(Path.of(file)).stream())
            .filter(meta -> meta.settings().isObject())
            .toList();
    for (SigMfMeta meta : metas) {
      if (!meta.settings().equals(metas.get(0).settings())) {
        throw new BadInputException(
            "%s and %s were recorded under different settings; replay each by itself"
                .formatted(metas.get(0).file(), meta.file()));
      }
    }
    metas.stream().findFirst().ifPresent(meta -> check(meta, command));
    return metas.stream().findFirst();
  }

  private static void check(SigMfMeta meta, CommandSpec command) {
    Set<String> allowed = new TreeSet<>(Settings.linkKeys(command));
    for (JsonNode link : meta.settings().path(Settings.LINKS)) {
      check(meta, link, allowed);
    }
    CommandSpec framing = Settings.mixin(command, FramingOptions.class);
    allowed.addAll(framing == null ? Set.of() : Settings.keys(framing));
    allowed.add(Settings.LINKS);
    check(meta, meta.settings(), allowed);
  }

  private static void check(SigMfMeta meta, JsonNode table, Set<String> allowed) {
    for (Map.Entry<String, JsonNode> entry : table.properties()) {
      String key = entry.getKey();
      if (!allowed.contains(key)
          || (Settings.POSITION_SETS.contains(key) && !entry.getValue().isArray())) {
        throw new BadInputException(
            "%s holds the setting %s, which this PolarFlip takes from no recording; use a newer one, or take the key out"
                .formatted(meta.file(), TextFiles.quoted(key)));
      }
    }
  }
}
