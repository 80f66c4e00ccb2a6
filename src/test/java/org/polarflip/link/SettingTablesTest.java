package org.polarflip.link;

import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.polarflip.testing.Manual;

/** The manual's tables of settings are made from the declarations, and every topic has one. */
class SettingTablesTest {
  private static final Pattern TABLE =
      Pattern.compile("(?s)(<!-- settings: (\\w+) -->\n).*?(<!-- end -->)");

  @Test
  void theTablesAreThoseOfTheDeclarations() throws IOException {
    Set<Topic> listed = EnumSet.noneOf(Topic.class);
    for (Path page : Manual.pages()) {
      String text = Files.readString(page);
      String fresh =
          TABLE
              .matcher(text)
              .replaceAll(
                  found -> {
                    Topic topic = Topic.valueOf(found.group(2));
                    listed.add(topic);
                    return "$1" + Matcher.quoteReplacement(table(topic)) + "$3";
                  });
      if (Boolean.getBoolean("polarflip.update")) {
        Files.writeString(page, fresh);
      } else {
        assertEquals(fresh, text, "run mvn test -Dtest=SettingTablesTest -Dpolarflip.update");
      }
    }
    assertEquals(EnumSet.allOf(Topic.class), listed);
  }

  private static String table(Topic topic) {
    return topic.settings().stream()
        .map(SettingTablesTest::row)
        .collect(joining("", "\n| Flag | Meaning | Default |\n|---|---|---|\n", "\n"));
  }

  private static String row(Setting<?> setting) {
    String flag = (String.join(", ", setting.flags()) + " " + setting.form().label()).strip();
    return "| `%s` | %s | %s |\n"
        .formatted(flag.replace("|", "\\|"), cell(setting.help()), cell(setting.defaultInWords()));
  }

  private static String cell(String text) {
    return text.replace("|", "\\|");
  }
}
