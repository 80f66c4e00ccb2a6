package org.polarflip.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.polarflip.testing.Child;
import picocli.CommandLine;

/** Runs the manual's {@code console} blocks, and checks its other commands and its links. */
class ManualIT {
  private static final Map<String, CommandLine> COMMANDS = Main.commandLine().getSubcommands();

  static List<Path> pages() throws IOException {
    try (Stream<Path> docs = Files.list(Path.of("docs"))) {
      return Stream.concat(
              Stream.of(Path.of("README.md")),
              docs.filter(page -> page.toString().endsWith(".md")).sorted())
          .toList();
    }
  }

  @ParameterizedTest
  @MethodSource("pages")
  void theCommandsShownRun(Path page, @TempDir Path scratch) throws Exception {
    for (String name : List.of("bin", "src", "proto", "flowgraphs")) {
      Files.createSymbolicLink(scratch.resolve(name), Path.of(name).toAbsolutePath());
    }
    for (String command : lines(page, "console").filter(line -> line.startsWith("$ ")).toList()) {
      ProcessBuilder shell =
          new ProcessBuilder("bash", "-o", "pipefail", "-c", command.substring(2));
      try (Child run = new Child(shell.directory(scratch.toFile()))) {
        assertEquals(0, run.awaitExit(), command + "\n" + run.err());
      }
    }
  }

  @ParameterizedTest
  @MethodSource("pages")
  void commandsThatNeedAPeerUseFlagsThatExist(Path page) throws IOException {
    for (String line : lines(page, "sh").toList()) {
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

  @ParameterizedTest
  @MethodSource("pages")
  void linksLeadSomewhere(Path page) throws IOException {
    for (MatchResult link :
        matches("\\]\\((?!https?:)([^)#]*)#?([^)]*)\\)", Files.readString(page))) {
      Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
      assertTrue(Files.exists(target), link.group());
      if (!link.group(2).isEmpty()) {
        List<String> anchors =
            matches("(?m)^#+ (.*)", Files.readString(target)).stream()
                .map(
                    heading ->
                        heading
                            .group(1)
                            .toLowerCase(Locale.ROOT)
                            .replaceAll("[^\\w -]", "")
                            .replace(' ', '-'))
                .toList();
        assertTrue(anchors.contains(link.group(2)), link.group() + " among " + anchors);
      }
    }
  }

  private static Stream<String> lines(Path page, String language) throws IOException {
    return matches("(?s)```" + language + "\n(.*?)```", Files.readString(page)).stream()
        .flatMap(block -> block.group(1).replace("\\\n", " ").lines());
  }

  private static List<MatchResult> matches(String regex, String text) {
    return Pattern.compile(regex).matcher(text).results().toList();
  }
}
