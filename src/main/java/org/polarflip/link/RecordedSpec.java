package org.polarflip.link;

import static org.polarflip.link.DecodingSettings.ATTEMPTS;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.polarflip.BadInputException;
import org.polarflip.Internal;
import org.polarflip.io.read.sigmf.SigMfMeta;
import org.polarflip.util.TextFiles;

/**
 * A description as it travels in a recording. It can name no file and no address, so replaying a
 * stranger's recording touches nothing else.
 *
 * <p>Version 2 holds every setting as it was in effect, and says which were given. The others act
 * as defaults in a replay: a later release cannot change them, yet a flag such as {@code --preset}
 * still does. Version 1 holds only what was given.
 */
@Internal
public final class RecordedSpec {
  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;
  private static final String LINKS = "links";
  private static final String NAME = "name";
  private static final String GIVEN = "given";

  /** The default T before a short CRC lowers it; a 5G frame's metadata may lower it less. */
  private static final String LARGEST_DEFAULT_T = "largest_default_T";

  /**
   * What holds where a recording does not mention a setting: the defaults of version 1. A new
   * setting whose default changes results belongs here, with the value that changes nothing.
   */
  private static final Map<String, Object> FIRST_DEFAULTS =
      Map.ofEntries(
          Map.entry("preset", "paper"),
          Map.entry("N", 1024),
          Map.entry("K", 512),
          Map.entry("crc", "crc16"),
          Map.entry("construction", "ga"),
          Map.entry("design-snr", 2.5),
          Map.entry("decoder", "dscflip"),
          Map.entry("rescue", "off"),
          Map.entry("list-size", 8),
          Map.entry("list-engine", "reference"),
          Map.entry("alpha", "auto"),
          Map.entry("llr-scale", "auto"),
          Map.entry("engine", "vector"),
          Map.entry("guard", "on"),
          Map.entry("sync-mirror", "off"),
          Map.entry("polarity", "fixed"));

  private RecordedSpec() {}

  /** Keyed as in a profile, but with {@code _} for {@code -}, as SigMF asks. */
  public static ObjectNode write(LinkSpec spec) {
    ObjectNode table = table(spec, spec, setting -> true);
    table.put(LARGEST_DEFAULT_T, spec.without(ATTEMPTS::equals).get(ATTEMPTS));
    ArrayNode links = table.putArray(LINKS);
    spec.namedLinks()
        .forEach(
            (name, own) ->
                links
                    .addObject()
                    .put(NAME, name)
                    .setAll(table(spec.forNamedLink(own), own, s -> s.topic().isPerLink())));
    return table;
  }

  private static ObjectNode table(LinkSpec whole, LinkSpec own, Predicate<Setting<?>> kept) {
    ObjectNode table = NODES.objectNode();
    Topic.allSettings().stream()
        .filter(kept)
        .forEach(setting -> table.set(nameOf(setting), valueOf(setting, whole, own)));
    ArrayNode given = table.putArray(GIVEN);
    own.givenSettings().forEach(setting -> given.add(nameOf(setting)));
    return table;
  }

  private static String nameOf(Setting<?> setting) {
    return setting.key().replace('-', '_');
  }

  private static <T> JsonNode valueOf(Setting<T> setting, LinkSpec whole, LinkSpec own) {
    T value = own.has(setting) ? own.given(setting) : setting.inEffect(whole);
    return value == null ? NODES.nullNode() : node(setting.write(value));
  }

  private static JsonNode node(Object written) {
    if (written instanceof List<?> items) {
      return NODES.arrayNode().addAll(items.stream().map(RecordedSpec::node).toList());
    }
    if (written instanceof Number number) {
      return number instanceof Integer whole
          ? NODES.numberNode(whole)
          : NODES.numberNode(number.doubleValue());
    }
    return written instanceof Boolean on ? NODES.booleanNode(on) : NODES.textNode("" + written);
  }

  /** What a replay of these files starts from: their one description, or else the defaults. */
  public static LinkSpec among(List<Path> files) {
    List<SigMfMeta> metas =
        files.stream()
            .flatMap(file -> SigMfMeta.of(file).stream())
            .filter(meta -> meta.settings().isObject())
            .toList();
    if (metas.isEmpty()) {
      return LinkSpec.DEFAULTS;
    }
    SigMfMeta first = metas.get(0);
    LinkSpec spec = read(first);
    for (SigMfMeta meta : metas) {
      if (!meta.settings().equals(first.settings()) && !read(meta).equals(spec)) {
        throw new BadInputException(
            "%s and %s were recorded under different settings; replay each by itself"
                .formatted(first.file(), meta.file()));
      }
    }
    // A recording holds floats, whatever came in.
    return spec.without(FramingSettings.FORMAT::equals);
  }

  private static LinkSpec read(SigMfMeta meta) {
    try {
      return read(meta.settings());
    } catch (BadInputException e) {
      throw new BadInputException(meta.file() + ": " + e.getMessage(), e);
    }
  }

  /** Reads the settings of a recording of any version. */
  public static LinkSpec read(JsonNode table) {
    LinkSpec first = LinkSpec.DEFAULTS.readAll(FIRST_DEFAULTS);
    LinkSpec spec = LinkSpec.DEFAULTS;
    for (Setting<?> setting : first.givenSettings()) {
      boolean silent = !table.has(GIVEN) || !table.has(nameOf(setting));
      spec = silent ? withDefault(spec, setting, first, LinkSpec.DEFAULTS) : spec;
    }
    if (table.has(LARGEST_DEFAULT_T)) {
      LinkSpec largest = add(LinkSpec.DEFAULTS, ATTEMPTS, table.path(LARGEST_DEFAULT_T));
      spec = withDefault(spec, ATTEMPTS, largest, LinkSpec.DEFAULTS);
    }
    LinkSpec top = spec.overriddenBy(layer(table, spec));
    LinkSpec all = top;
    JsonNode links = table.path(LINKS);
    for (Map.Entry<String, JsonNode> link : links.properties()) {
      all = all.withLink(link.getKey(), layer(link.getValue(), top));
    }
    for (int i = 0; links.isArray() && i < links.size(); i++) {
      all = all.withLink(links.get(i).path(NAME).asText(), layer(links.get(i), top));
    }
    return all;
  }

  /**
   * The settings that a recorded table marks as given, and those of its defaults that are different
   * today.
   */
  private static LinkSpec layer(JsonNode table, LinkSpec below) {
    List<String> givenNames = new ArrayList<>();
    table.path(GIVEN).forEach(name -> givenNames.add(name.asText()));
    LinkSpec own = LinkSpec.DEFAULTS;
    LinkSpec defaults = LinkSpec.DEFAULTS;
    for (Map.Entry<String, JsonNode> entry : table.properties()) {
      String name = entry.getKey();
      if (List.of(LINKS, NAME, GIVEN, LARGEST_DEFAULT_T).contains(name)
          || entry.getValue().isNull()) {
        continue;
      }
      Setting<?> setting = Topic.settingNamed(name).orElseThrow(() -> foreign(name));
      if (!table.has(GIVEN) || givenNames.contains(name)) {
        own = add(own, setting, entry.getValue());
      } else if (!setting.equals(ATTEMPTS)) {
        defaults = add(defaults, setting, entry.getValue());
      }
    }
    LinkSpec today = below.forNamedLink(own);
    for (Setting<?> setting : defaults.givenSettings()) {
      own = withDefault(own, setting, defaults, today);
    }
    return own;
  }

  private static LinkSpec add(LinkSpec spec, Setting<?> setting, JsonNode value) {
    LinkSpec larger = spec.read(setting, RawValue.of(setting.flag(), value, null));
    if (!larger.files().isEmpty()) {
      throw foreign(setting.key());
    }
    return larger;
  }

  /**
   * Keeps the value that a setting had at the time of recording as its default, unless today's
   * default is the same.
   */
  private static <T> LinkSpec withDefault(
      LinkSpec spec, Setting<T> setting, LinkSpec then, LinkSpec today) {
    T value = then.get(setting);
    boolean same = value.equals(today.find(setting)) || isInEffect(value, setting, today);
    return same ? spec : spec.withFormerDefault(setting, value);
  }

  private static <T> boolean isInEffect(T value, Setting<T> setting, LinkSpec spec) {
    try {
      return !setting.equals(ATTEMPTS) && Objects.equals(value, setting.inEffect(spec));
    } catch (BadInputException onlyWithTheFormerDefaults) {
      return false;
    }
  }

  private static BadInputException foreign(String key) {
    return new BadInputException(
        "it holds the setting %s, which this PolarFlip takes from no recording; use a newer one, or take the key out"
            .formatted(TextFiles.quoted(key)));
  }
}
