package org.polarflip.link;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.Internal;

/**
 * The one declaration of a setting. Its flag, profile key, recorded name and help follow from it.
 * It does not change once the class that declares it is loaded.
 */
@Internal
public final class Setting<T> {
  /**
   * A choice of another setting under which this one makes no sense. If that choice comes from a
   * stronger source, this setting gives way; otherwise it is refused, where there is a refusal.
   */
  record Clash<T, U>(Setting<U> other, BiPredicate<T, @Nullable U> test, @Nullable String refusal) {
    boolean holds(T own, LinkSpec spec) {
      return test.test(own, spec.find(other));
    }
  }

  private final Topic topic;
  private final List<String> flags;
  private final ValueForm<T> form;
  private final String help;
  private final List<Clash<T, ?>> clashes = new ArrayList<>();
  private final List<Setting<?>> alternatives = new ArrayList<>();
  private BiPredicate<LinkSpec, LinkSpec> yieldCondition = (weaker, stronger) -> false;
  private @Nullable T defaultValue;
  private String defaultInWords = "none";
  private Function<LinkSpec, @Nullable T> inEffect = spec -> spec.find(this);

  /** Declares a setting with one flag, or several with spaces between them and the longest last. */
  Setting(Topic topic, String flags, ValueForm<T> form, String help) {
    this.topic = topic;
    this.flags = List.of(flags.split(" "));
    this.form = form;
    this.help = help;
    topic.declare(this);
  }

  Setting<T> byDefault(T value) {
    return byDefault(value, new RawValue(flag(), write(value), null).text());
  }

  /**
   * Sets the default, and how the help describes it. If it is null, the code that uses the setting
   * decides, as the description says.
   */
  Setting<T> byDefault(@Nullable T value, String inWords) {
    defaultValue = value;
    defaultInWords = inWords;
    return this;
  }

  /** Says how to work out the value in effect, where that also depends on other settings. */
  Setting<T> inEffect(Function<LinkSpec, @Nullable T> value) {
    inEffect = value;
    return this;
  }

  /**
   * Refuses this setting where the test holds of its value and the other's, unless the other comes
   * from a stronger source: then this one is dropped. In the message, {own} and {other} stand for
   * the two values.
   */
  <U> Setting<T> refusedWith(Setting<U> other, BiPredicate<T, @Nullable U> test, String refusal) {
    clashes.add(new Clash<>(other, test, refusal));
    return this;
  }

  /**
   * Drops this setting where the test holds and the other comes from a stronger source. Within one
   * source nothing is refused.
   */
  <U> Setting<T> yieldsTo(Setting<U> other, BiPredicate<T, @Nullable U> test) {
    clashes.add(new Clash<>(other, test, null));
    return this;
  }

  /** Drops this setting where the test holds of its own source and a stronger one. */
  Setting<T> yieldsWhere(BiPredicate<LinkSpec, LinkSpec> test) {
    yieldCondition = test;
    return this;
  }

  /**
   * Makes this setting and those alternatives, as a construction and a position file are. One that
   * a stronger source gives drops the others.
   */
  Setting<T> alternativeTo(Setting<?>... others) {
    for (Setting<?> other : others) {
      alternatives.add(other);
      other.alternatives.add(this);
    }
    return this;
  }

  public Topic topic() {
    return topic;
  }

  public List<String> flags() {
    return flags;
  }

  /** The flag that messages use. */
  public String flag() {
    return flags.get(0);
  }

  /** Its name in a profile. */
  public String key() {
    return Spelling.key(flags.get(flags.size() - 1));
  }

  public ValueForm<T> form() {
    return form;
  }

  /** What it means, without its default. */
  public String help() {
    return help;
  }

  public String defaultInWords() {
    return defaultInWords;
  }

  /** Reads a value as it stands behind the flag. */
  public T parse(Object value) {
    return form.reader().apply(new RawValue(flag(), value, null));
  }

  Object write(T value) {
    return form.writer().apply(value);
  }

  @Nullable T defaultValue() {
    return defaultValue;
  }

  @Nullable T inEffect(LinkSpec spec) {
    return inEffect.apply(spec);
  }

  List<Setting<?>> alternatives() {
    return alternatives;
  }

  /**
   * Whether the weaker source's value is dropped, because it makes no sense beside a choice of the
   * stronger one.
   */
  boolean givesWay(LinkSpec weaker, LinkSpec stronger) {
    T own = weaker.given(this);
    return own != null
        && (yieldCondition.test(weaker, stronger)
            || clashes.stream().anyMatch(c -> stronger.has(c.other()) && c.holds(own, stronger)));
  }

  /** Refuses a given value that makes no sense beside the other settings. */
  void check(LinkSpec spec) {
    T own = spec.given(this);
    for (Clash<T, ?> clash : clashes) {
      if (own != null && clash.refusal() != null && clash.holds(own, spec)) {
        String refusal = clash.refusal().replace("{other}", clash.other().shown(spec));
        throw new BadInputException(flag() + " " + refusal.replace("{own}", shown(spec)));
      }
    }
  }

  private String shown(LinkSpec spec) {
    T value = spec.find(this);
    return value == null || FileOrList.within(value) != null
        ? ""
        : new RawValue(flag(), write(value), null).text();
  }

  @Override
  public String toString() {
    return key();
  }
}
