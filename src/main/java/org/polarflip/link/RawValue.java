package org.polarflip.link;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.Internal;
import org.polarflip.util.TextFiles;

/**
 * A value as somebody gave it, before it has a type.
 *
 * @param flag the flag that it is for, for messages
 * @param value text, a number, a truth value, a path, or a flat list of those
 * @param profile the file that holds it, to which its paths are relative
 */
@Internal
public record RawValue(String flag, Object value, @Nullable Path profile) {
  /** A value in a profile or a recording. */
  public static RawValue of(String flag, JsonNode node, @Nullable Path profile) {
    List<Object> items = new ArrayList<>();
    for (JsonNode item : node.isArray() ? node : List.of(node)) {
      if (!item.isValueNode() || item.isNull()) {
        throw new BadInputException(flag + " takes a number, a text in quotes or a flat list");
      }
      items.add(
          item.isNumber()
              ? item.numberValue()
              : item.isBoolean() ? item.asBoolean() : item.asText());
    }
    return new RawValue(flag, node.isArray() ? items : items.get(0), profile);
  }

  public boolean isList() {
    return value instanceof Collection || value instanceof int[];
  }

  /** The items of a list, or else the value alone. */
  public List<RawValue> items() {
    Collection<?> items =
        value instanceof int[] numbers
            ? Arrays.stream(numbers).boxed().toList()
            : value instanceof Collection<?> list ? list : List.of(value);
    return items.stream().map(item -> new RawValue(flag, item, profile)).toList();
  }

  /** As it would stand behind the flag. */
  public String text() {
    if (isList()) {
      return items().stream().map(RawValue::text).collect(Collectors.joining(","));
    }
    if (value instanceof Boolean on) {
      return on ? "on" : "off";
    }
    if (value instanceof Double number && number == Math.rint(number) && Math.abs(number) < 1e15) {
      return Long.toString(number.longValue());
    }
    return value instanceof Number number && number.doubleValue() == Double.POSITIVE_INFINITY
        ? "inf"
        : value.toString();
  }

  /** The text in lower case, without the spaces around it. */
  public String word() {
    return text().strip().toLowerCase(Locale.ROOT);
  }

  /** Hex digits, which must have been given as text. */
  public String digits() {
    if (value instanceof Number) {
      throw new BadInputException(
          flag + " is a number, which loses its leading zeros; put the digits in quotes");
    }
    return text();
  }

  public boolean truth() {
    return switch (word()) {
      case "true", "on", "yes" -> true;
      case "false", "off", "no" -> false;
      default -> throw refusal("is unknown; use true or false, or one of on, off");
    };
  }

  /**
   * The name of a file, as seen from the working folder; a dash and an address stay as they are.
   */
  public String fileName() {
    String name = text();
    if (name.equals("-") || name.contains("://")) {
      return name;
    }
    try {
      if (profile == null) {
        return Path.of(name).toString();
      }
      return name.startsWith("~/")
          ? Path.of(System.getProperty("user.home"), name.substring(2)).toString()
          : profile.resolveSibling(name).toString();
    } catch (InvalidPathException e) {
      throw refusal("is no file name; correct it");
    }
  }

  BadInputException refusal(String problem) {
    return new BadInputException("%s %s %s".formatted(flag, TextFiles.quoted(text()), problem));
  }
}
