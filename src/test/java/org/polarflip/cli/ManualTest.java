package org.polarflip.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.polarflip.testing.Manual;
import picocli.CommandLine;

/** What can be checked of the manual without running it. {@link ManualIT} runs it. */
class ManualTest {
  private static final Map<String, CommandLine> COMMANDS = Main.commandLine().getSubcommands();
  private static final String PAGES = "org.polarflip.testing.Manual#pages";

  /** Flags that the manual names, and that belong to Java, to Python or to a flowgraph. */
  private static final Set<String> OTHER_PROGRAMS_FLAGS =
      Set.of("--add-modules", "--system-site-packages", "--phase", "--no-deps", "--python_out");

  @ParameterizedTest
  @MethodSource(PAGES)
  void linksLeadSomewhere(Path page) throws IOException {
    assertLinksLeadSomewhere(page);
  }

  static void assertLinksLeadSomewhere(Path page) throws IOException {
    for (MatchResult link :
        matches("\\]\\((?!https?:)([^)#]*)#?([^)]*)\\)", Files.readString(page))) {
      Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
      assertTrue(Files.exists(target), link.group());
      if (!link.group(2).isEmpty()) {
        List<String> anchors =
            matches("(?m)^#+ (.*)", Files.readString(target)).stream()
                .map(heading -> heading.group(1).toLowerCase(Locale.ROOT))
                .map(title -> title.replaceAll("[^\\w -]", "").replace(' ', '-'))
                .toList();
        assertTrue(anchors.contains(link.group(2)), link.group() + " among " + anchors);
      }
    }
  }

  @ParameterizedTest
  @MethodSource(PAGES)
  void theFlagsThatItNamesExist(Path page) throws IOException {
    String prose = Files.readString(page).replaceAll("(?s)```.*?```", "");
    for (MatchResult code : matches("`[^`]+`", prose)) {
      for (MatchResult flag : matches("(?<=[` ])--[a-z][\\w-]*", code.group())) {
        assertTrue(
            OTHER_PROGRAMS_FLAGS.contains(flag.group())
                || COMMANDS.values().stream()
                    .anyMatch(command -> command.getCommandSpec().findOption(flag.group()) != null),
            flag.group());
      }
    }
    for (String line : Manual.lines(page, "sh")) {
      for (MatchResult call : matches("(?:^|bin/|\\| |\\()polarflip ([a-z-]+)([^|#&;)]*)", line)) {
        CommandLine command = COMMANDS.get(call.group(1));
        assertNotNull(command, line);
        for (MatchResult flag : matches("(?<= )--?[A-Za-z][\\w-]*", call.group(2))) {
          assertNotNull(
              command.getCommandSpec().findOption(flag.group()), flag.group() + " in " + line);
        }
      }
    }
  }

  /** A guide's other commands stand in console blocks, all of which {@link ManualIT} runs. */
  @Test
  void everyCommandOfTheReadmeAndTheGuidesIsRun() throws IOException {
    Path readme = Path.of("README.md");
    String guides =
        Files.readString(readme).replaceAll("(?s).*\\| Guide \\||\\| Reference \\|.*", "");
    List<String> commands = new ArrayList<>(Manual.lines(readme, "sh"));
    for (MatchResult guide : matches("\\((docs/[^)]+)\\)", guides)) {
      commands.addAll(Manual.lines(Path.of(guide.group(1)), "sh"));
    }
    assertEquals(
        List.of(
            "bin/polarflip demo", // ManualIT
            "mvn verify", // CI itself
            "pip install .", // PipInstallIT runs this and the rest
            "python3 -m venv --system-site-packages ~/polarflip-env",
            "source ~/polarflip-env/bin/activate",
            "pip install ."),
        commands.stream().map(line -> line.replaceAll(" +#.*", "")).toList());
  }

  private static List<MatchResult> matches(String regex, String text) {
    return Pattern.compile(regex).matcher(text).results().toList();
  }
}
