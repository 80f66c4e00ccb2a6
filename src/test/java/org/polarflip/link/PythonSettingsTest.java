package org.polarflip.link;

import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Makes the Python module's list of settings from their declarations, and holds it to them. */
class PythonSettingsTest {
  private static final Path FILE = Path.of("src/main/python/polarflip/_settings.py");
  private static final String COMMAND = "mvn test -Dtest=PythonSettingsTest -Dpolarflip.update";

  private static final String TEMPLATE =
      """
      \"""The settings of a link, made from their declarations in Java. Do not edit; run

          %s
      \"""
      from __future__ import annotations

      from os import PathLike
      from typing import Literal, NamedTuple, Sequence, TypedDict

      from numpy.typing import ArrayLike


      class Settings(TypedDict, total=False):
      %s

      class Declaration(NamedTuple):
          keyword: str
          type: str
          flags: list[str]
          words: list[str]  # Text that is known to be a value, where it follows the flag
          help: str


      DECLARED = [
      %s]
      """;

  private record Keyword(
      String name, String type, List<String> flags, List<String> words, String help) {}

  /** Flags of {@code serve} itself. */
  private static final List<Keyword> OF_COMMAND =
      List.of(
          new Keyword(
              "config",
              "str | PathLike[str]",
              List.of("--config"),
              List.of(),
              "A profile, over which the other keywords win (default: none)."),
          new Keyword(
              "workers",
              "int",
              List.of("--workers"),
              List.of(),
              "Decoding threads (default: one for each core, up to 8)."));

  @Test
  void pythonHasEverySettingAsItIsDeclared() throws IOException {
    if (Boolean.getBoolean("polarflip.update")) {
      Files.writeString(FILE, module());
    }
    assertTrue(module().equals(Files.readString(FILE)), FILE + " is stale; run: " + COMMAND);
  }

  private static String module() {
    List<Keyword> keywords = new ArrayList<>();
    Topic.allSettings().forEach(setting -> keywords.add(keyword(setting)));
    keywords.addAll(OF_COMMAND);
    StringBuilder fields = new StringBuilder();
    StringBuilder declarations = new StringBuilder();
    for (Keyword each : keywords) {
      fields.append("    %s: %s\n".formatted(each.name, each.type));
      declarations.append(
          "    Declaration(%s, %s, %s, %s,\n                %s),\n"
              .formatted(
                  quoted(each.name),
                  quoted(each.type),
                  list(each.flags),
                  list(each.words),
                  quoted(each.help)));
    }
    return TEMPLATE.formatted(COMMAND, fields, declarations);
  }

  private static Keyword keyword(Setting<?> setting) {
    ValueForm<?> form = setting.form();
    List<String> words =
        Stream.concat(
                Stream.of(form.label().split("\\|")), form.examples().stream().map(String::valueOf))
            .filter(word -> !form.label().isEmpty() && word.matches("[a-z][a-z0-9-]*"))
            .distinct()
            .toList();
    return new Keyword(
        setting.key().replace('-', '_'),
        type(form),
        setting.flags(),
        words,
        setting.help() + " (default: " + setting.defaultInWords() + ").");
  }

  /** A form's examples and its label show the types that it takes. */
  private static String type(ValueForm<?> form) {
    List<String> examples = form.examples().stream().map(String::valueOf).toList();
    if (form.label().equals(String.join("|", examples))
        && form.examples().get(0) instanceof String) {
      return (form.label().equals("on|off") ? "bool | " : "") + "Literal" + list(examples);
    }
    Set<String> types = new LinkedHashSet<>();
    for (Object example : form.examples()) {
      types.add(
          example instanceof Boolean
              ? "bool"
              : example instanceof Double ? "float" : example instanceof Integer ? "int" : "str");
    }
    if (form.label().matches("FILE|SEQUENCE")) {
      types.addAll(List.of("PathLike[str]", "ArrayLike"));
    } else if (form.label().contains("...")) {
      types.addAll(List.of("int", "Sequence[int]"));
    }
    return String.join(" | ", types);
  }

  private static String list(List<String> texts) {
    return texts.stream().map(PythonSettingsTest::quoted).collect(joining(", ", "[", "]"));
  }

  private static String quoted(String text) {
    String escaped = text.replace("\\", "\\\\");
    return text.contains("'") ? '"' + escaped.replace("\"", "\\\"") + '"' : "'" + escaped + "'";
  }
}
