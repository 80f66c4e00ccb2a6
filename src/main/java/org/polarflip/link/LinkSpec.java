package org.polarflip.link;

import static org.polarflip.link.CodeSettings.PRESET;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.Internal;
import org.polarflip.decode.Engine;
import org.polarflip.decode.Scheme;
import org.polarflip.decode.vector.VectorEngine;
import org.polarflip.receiver.Link;
import org.polarflip.receiver.LinkTable;
import org.polarflip.util.TextFiles;

/**
 * The description of a link: its code, its decoder, how its frames are found, and any named links
 * beside it. Flags, profiles and recordings all become one of these. Immutable.
 *
 * <pre>{@code
 * LinkSpec spec = LinkSpec.ofPreset("nr-pbch").with("cell-id", 500);
 * Job result = spec.link().newDecoder().decode(softValues);
 * }</pre>
 *
 * <p>A setting has the value that was given, or else the preset's, or else its default. A value
 * that cannot be used throws {@link BadInputException} at once; values that contradict each other
 * do so when the link is made.
 */
public final class LinkSpec {
  /** Nothing is given. */
  @Internal
  public static final LinkSpec DEFAULTS = new LinkSpec(Map.of(), Map.of(), Map.of(), null);

  private final Map<Setting<?>, Object> given;

  /** The defaults under which a recording was made, where they are not today's. */
  private final Map<Setting<?>, Object> formerDefaults;

  private final Map<String, LinkSpec> namedLinks;

  /** What stands in for {@link VectorEngine#best}. It changes no result, so it is no setting. */
  private final @Nullable Engine vectorEngine;

  // These follow from the fields above, and are worked out when they are first needed.
  private volatile @Nullable LinkSpec overPreset;
  private volatile @Nullable Scheme scheme;
  private volatile @Nullable Link link;

  private LinkSpec(
      Map<Setting<?>, Object> given,
      Map<Setting<?>, Object> formerDefaults,
      Map<String, LinkSpec> namedLinks,
      @Nullable Engine vectorEngine) {
    this.given = given;
    this.formerDefaults = formerDefaults;
    this.namedLinks = namedLinks;
    this.vectorEngine = vectorEngine;
  }

  /** The link that {@code --preset} names. */
  public static LinkSpec ofPreset(String name) {
    return DEFAULTS.with("preset", name);
  }

  /** The links of a profile. What it holds for single commands is left aside. */
  public static LinkSpec ofProfile(Path file) {
    return Profile.readLinks(file);
  }

  /**
   * This description with one more setting, as a flag would override it.
   *
   * @param key as in a profile
   * @param value text as behind the flag, or a number, a Boolean, a Path, or an int[] or a List
   */
  public LinkSpec with(String key, Object value) {
    Setting<?> setting = Topic.settingNamed(key).orElseThrow(() -> unknown(key));
    return overriddenBy(DEFAULTS.read(setting, new RawValue(setting.flag(), value, null)));
  }

  private static BadInputException unknown(String key) {
    List<String> keys = Topic.allSettings().stream().map(Setting::key).toList();
    return new BadInputException(
        "a link has no setting %s; did you mean '%s'?"
            .formatted(TextFiles.quoted(key), Spelling.nearest(Spelling.key(key), keys)));
  }

  /**
   * The one rule by which sources, such as a profile and the flags, combine. Every value of the
   * stronger source holds. A value of this one stays, unless the stronger source gives an
   * alternative to it, or makes a choice beside which it makes no sense.
   */
  @Internal
  public LinkSpec overriddenBy(LinkSpec stronger) {
    Map<Setting<?>, Object> values = new HashMap<>(given);
    values
        .keySet()
        .removeIf(
            s -> s.alternatives().stream().anyMatch(stronger::has) || s.givesWay(this, stronger));
    values.putAll(stronger.given);
    Map<Setting<?>, Object> defaults = new HashMap<>(formerDefaults);
    defaults.putAll(stronger.formerDefaults);
    Map<String, LinkSpec> links = new LinkedHashMap<>(stronger.namedLinks);
    namedLinks.forEach(
        (name, own) -> {
          LinkSpec inherited = stronger.without(own::choosesAnew).without(own::has);
          links.putIfAbsent(name, own.without(setting -> setting.givesWay(own, inherited)));
        });
    return new LinkSpec(values, defaults, links, vectorEngine);
  }

  /**
   * Whether this named link chooses its own preset or decoder, and so does not inherit the setting.
   */
  private boolean choosesAnew(Setting<?> setting) {
    return (has(PRESET) && setting.topic().describesScheme())
        || (has(DecodingSettings.DECODER) && DecodingSettings.OF_ONE_DECODER.contains(setting));
  }

  /** The same links, decoded on this engine wherever they use the vector engine. */
  @Internal
  public LinkSpec withVectorEngine(Engine engine) {
    LinkSpec spec = new LinkSpec(given, formerDefaults, namedLinks, engine);
    spec.scheme = scheme;
    return spec;
  }

  @Internal
  public Engine vectorEngine() {
    return vectorEngine != null ? vectorEngine : VectorEngine.best();
  }

  /** The link of frames that name none. It is planned once. */
  public Link link() {
    Link planned = link;
    if (planned == null) {
      planned = plan("", Map.of());
      link = planned;
    }
    return planned;
  }

  /**
   * All links, for one receiver. A frame chooses its link by name, and on a 5G link its metadata
   * may bring sizes and identifiers.
   */
  public LinkTable links() {
    return new Links(this);
  }

  /** How a payload becomes a frame, which is all that a sender needs. */
  public Scheme scheme() {
    Scheme built = scheme;
    if (built == null) {
      check();
      built = CodeSettings.scheme(this);
      scheme = built;
    }
    return built;
  }

  /** Refuses settings that contradict each other. */
  @Internal
  public LinkSpec check() {
    givenSettings().forEach(setting -> setting.check(this));
    return this;
  }

  /** A link for frames with such metadata, which may change what checks them. */
  Link plan(String name, Map<String, Object> metadata) {
    double checkBits = scheme().checkBits(metadata);
    return new Link(
        name,
        get(PRESET).name(),
        scheme(),
        DecodingSettings.settings(this, checkBits),
        DecodingSettings.engine(this),
        SymbolSettings.ofDecoder(this));
  }

  /** Whether a source gave the setting. */
  @Internal
  public boolean has(Setting<?> setting) {
    return given.containsKey(setting);
  }

  /** The settings that were given, in the order of their declarations. */
  @Internal
  public List<Setting<?>> givenSettings() {
    return Topic.allSettings().stream().filter(this::has).toList();
  }

  /** The value that a source gave. */
  @Internal
  public <T> @Nullable T given(Setting<T> setting) {
    return valueIn(given, setting);
  }

  /** The value that a source or the preset gave. */
  <T> @Nullable T chosen(Setting<T> setting) {
    T value = given(setting);
    return value != null || setting.equals(PRESET) ? value : overPreset().given(setting);
  }

  /** The value, down to the default; null if the setting has none. */
  @Internal
  public <T> @Nullable T find(Setting<T> setting) {
    T value = chosen(setting);
    value = value != null ? value : valueIn(formerDefaults, setting);
    return value != null ? value : setting.defaultValue();
  }

  /** The value of a setting that has a default. */
  @Internal
  public <T> T get(Setting<T> setting) {
    return Objects.requireNonNull(find(setting), setting.key());
  }

  @SuppressWarnings("unchecked") // Only set and formerly fill the maps, each with a setting's type.
  private static <T> @Nullable T valueIn(Map<Setting<?>, Object> values, Setting<T> setting) {
    return (T) values.get(setting);
  }

  /**
   * The preset's settings, overridden by those that were given. A value that only repeats the
   * preset's overrides nothing.
   */
  private LinkSpec overPreset() {
    LinkSpec merged = overPreset;
    if (merged == null) {
      LinkSpec preset =
          DEFAULTS.readAll(
              get(PRESET).settingsAt(given(CodeSettings.LENGTH), given(CodeSettings.PAYLOAD_BITS)));
      LinkSpec changes =
          without(s -> s.equals(PRESET) || Objects.equals(preset.given(s), given(s)));
      merged = preset.overriddenBy(changes);
      overPreset = merged;
    }
    return merged;
  }

  /**
   * A copy with one more value from the same source. Unlike {@link #overriddenBy}, it removes no
   * other value.
   */
  @Internal
  public <T> LinkSpec set(Setting<T> setting, T value) {
    return new LinkSpec(plus(given, setting, value), formerDefaults, namedLinks, vectorEngine);
  }

  /** The same for a value that has no type yet. */
  @Internal
  public <T> LinkSpec read(Setting<T> setting, RawValue value) {
    return set(setting, setting.form().reader().apply(value));
  }

  LinkSpec readAll(Map<String, Object> values) {
    LinkSpec spec = this;
    for (Map.Entry<String, Object> entry : values.entrySet()) {
      Setting<?> setting = Topic.settingNamed(entry.getKey()).orElseThrow();
      spec = spec.read(setting, new RawValue(setting.flag(), entry.getValue(), null));
    }
    return spec;
  }

  /** With the default that a setting had when a recording was made. */
  <T> LinkSpec withFormerDefault(Setting<T> setting, T value) {
    return new LinkSpec(given, plus(formerDefaults, setting, value), namedLinks, vectorEngine);
  }

  /** As if these settings had not been given. */
  @Internal
  public LinkSpec without(Predicate<Setting<?>> settings) {
    Map<Setting<?>, Object> values = new HashMap<>(given);
    values.keySet().removeIf(settings);
    return new LinkSpec(values, formerDefaults, namedLinks, vectorEngine);
  }

  /** With a named link, which has settings of its own. */
  @Internal
  public LinkSpec withLink(String name, LinkSpec own) {
    return new LinkSpec(given, formerDefaults, plus(namedLinks, name, own), vectorEngine);
  }

  /** What each named link gives itself. */
  Map<String, LinkSpec> namedLinks() {
    return Collections.unmodifiableMap(namedLinks);
  }

  /**
   * The whole description of a named link: its own settings, over those that it inherits from this
   * one.
   */
  LinkSpec forNamedLink(LinkSpec own) {
    return new LinkSpec(without(own::choosesAnew).given, formerDefaults, Map.of(), vectorEngine)
        .overriddenBy(own);
  }

  /** The files that its settings name, each with the flag that does. */
  @Internal
  public Map<Path, String> files() {
    Map<Path, String> files = new HashMap<>();
    namedLinks
        .values()
        .forEach(own -> own.files().forEach((f, by) -> files.put(f, "a link's " + by)));
    given.forEach(
        (setting, value) -> {
          FileOrList list = FileOrList.within(value);
          if (list != null && list.file() != null) {
            files.put(list.file(), setting.flag());
          }
        });
    return files;
  }

  /**
   * The same link with all K bits as its payload, for those who test the code or pad themselves.
   */
  @Internal
  public LinkSpec unpadded() {
    return get(ChainSettings.MARKS_PADDING) ? set(ChainSettings.MARKS_PADDING, false) : this;
  }

  /** Whether every frame of every link has the same K. */
  @Internal
  public boolean hasOnePayloadSize() {
    return namedLinks.isEmpty() && !get(PRESET).isNr();
  }

  /** The settings that were given, by key, each as {@link #with} takes it. */
  @Internal
  public Map<String, Object> givenValues() {
    Map<String, Object> values = new LinkedHashMap<>();
    givenSettings().forEach(setting -> values.put(setting.key(), written(setting)));
    return values;
  }

  private <T> Object written(Setting<T> setting) {
    return setting.write(get(setting));
  }

  /** The flags that give these settings again, each followed by its value if it takes one. */
  @Internal
  public List<String> flags() {
    List<String> words = new ArrayList<>();
    givenSettings().forEach(setting -> words.addAll(flag(setting)));
    return words;
  }

  private <T> List<String> flag(Setting<T> setting) {
    T value = get(setting);
    if (setting.form().label().isEmpty()) {
      return List.of(setting.flag() + (value.equals(true) ? "" : "=false"));
    }
    FileOrList list = FileOrList.within(value);
    Object written = list != null ? list : setting.write(value);
    return List.of(setting.flag(), new RawValue(setting.flag(), written, null).text());
  }

  private static <K, V> Map<K, V> plus(Map<K, V> map, K key, V value) {
    Map<K, V> larger = new LinkedHashMap<>(map);
    larger.put(key, value);
    return larger;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof LinkSpec spec
        && given.equals(spec.given)
        && formerDefaults.equals(spec.formerDefaults)
        && namedLinks.equals(spec.namedLinks);
  }

  @Override
  public int hashCode() {
    return Objects.hash(given, formerDefaults, namedLinks);
  }

  /** The settings that were given, as flags. */
  @Override
  public String toString() {
    return String.join(" ", flags()) + (namedLinks.isEmpty() ? "" : " " + namedLinks);
  }
}
