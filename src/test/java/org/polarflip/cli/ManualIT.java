package org.polarflip.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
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
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.polarflip.testing.Child;
import org.polarflip.testing.Needs;
import org.polarflip.testing.Project;
import picocli.CommandLine;

/**
 * Runs the manual's {@code console} blocks from the unpacked archive, each page in an empty folder,
 * and checks its other commands and its links.
 */
class ManualIT {
  private static final Map<String, CommandLine> COMMANDS = Main.commandLine().getSubcommands();
  private static final Path ARCHIVE = Path.of("target/polarflip-" + Project.VERSION + ".tar.gz");

  /**
   * In a summary. Frames that fail give exit 0, so the exit code alone would pass a bad example.
   */
  private static final Pattern NOTHING_DECODED = Pattern.compile("\\b0 ok\\b");

  @TempDir static Path unpacked;

  static List<Path> pages() throws IOException {
    try (Stream<Path> docs = Files.list(Path.of("docs"))) {
      return Stream.concat(
              Stream.of(Path.of("README.md")),
              docs.filter(page -> page.toString().endsWith(".md")).sorted())
          .toList();
    }
  }

  /** Lines of a block that are no command are what the command before them prints. */
  @ParameterizedTest
  @MethodSource("pages")
  void theCommandsShownRunFromTheArchive(Path page, @TempDir Path empty) throws Exception {
    Path shipped = archive().resolve(page);
    assertLinksLeadSomewhere(shipped);
    String printed = "";
    for (String line : lines(shipped, "console").toList()) {
      if (line.startsWith("$ ")) {
        printed = run(empty, "bash", "-o", "pipefail", "-c", line.substring(2));
      } else {
        assertTrue(printed.lines().anyMatch(line::equals), line + " is not in\n" + printed);
      }
    }
  }

  @Test
  void theReadmesPythonRunsFromTheArchive(@TempDir Path empty) throws Exception {
    Needs.pythonModule("zmq");
    String program = String.join("\n", lines(archive().resolve("README.md"), "python").toList());
    assertEquals("b'hello'", run(empty, Needs.PYTHON, "-c", program).strip());
  }

  private static synchronized Path archive() throws Exception {
    Needs.require(Files.exists(ARCHIVE), "the archive, which -Dquick leaves out");
    Path home = unpacked.resolve("polarflip");
    if (!Files.exists(home)) {
      Files.createDirectory(home);
      try (Child tar =
          Child.start(
              "tar", "xf", ARCHIVE.toString(), "-C", home.toString(), "--strip-components=1")) {
        assertEquals(0, tar.awaitExit(), tar.err());
      }
    }
    return home;
  }

  /**
   * Through POLARFLIP_CLASSPATH the commands run the build's copy of the jar, whose class-data
   * archive the other tests share. Making another would take longer than a page of commands.
   */
  @Test
  void theArchiveHoldsTheJarThatTheCommandsRun() throws Exception {
    Path shipped = archive().resolve("lib/polarflip-cli.jar");
    assertEquals(-1, Files.mismatch(shipped, Path.of("target/polarflip-cli.jar")));
  }

  /** Runs a command with the archive on PATH and PYTHONPATH, and returns what it prints. */
  private static String run(Path folder, String... command) throws Exception {
    ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
    builder.environment().put("PATH", archive().resolve("bin") + ":" + System.getenv("PATH"));
    builder.environment().put("PYTHONPATH", archive().resolve("src/main/python").toString());
    try (Child run = new Child(builder)) {
      assertEquals(0, run.awaitExit(), command[command.length - 1] + "\n" + run.err());
      assertFalse(NOTHING_DECODED.matcher(run.err()).find(), run.err());
      return run.out();
    }
  }

  @ParameterizedTest
  @MethodSource("pages")
  void examplesNameNothingThatOnlyACheckoutHas(Path page) throws IOException {
    Stream.concat(lines(page, "console"), lines(page, "sh"))
        .forEach(
            line ->
                assertFalse(line.matches("(\\$ )?bin/polarflip.*|.*src/test/resources.*"), line));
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
    assertLinksLeadSomewhere(page);
  }

  private static void assertLinksLeadSomewhere(Path page) throws IOException {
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
