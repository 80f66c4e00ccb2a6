package org.polarflip.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.polarflip.testing.Child;
import org.polarflip.testing.Manual;
import org.polarflip.testing.Manual.Block;
import org.polarflip.testing.Needs;
import org.polarflip.testing.Project;

/**
 * Runs each page of the manual from top to bottom, in one shell and an empty folder, from the
 * unpacked archive. A block that begins with a file's name is saved under it. In a {@code console}
 * block, the lines that are no command are what the command before them prints.
 */
class ManualIT {
  private static final Path ARCHIVE = Path.of("target/polarflip-" + Project.VERSION + ".tar.gz");
  private static final Pattern FILE_NAME = Pattern.compile("# (\\w+\\.\\w+)\n");
  private static final String NEXT_COMMAND = "--- next command ---";

  /**
   * In a summary. Frames that fail give exit 0, so the exit code alone would pass a bad example.
   */
  private static final Pattern NOTHING_DECODED = Pattern.compile("\\b0 ok\\b");

  /** The examples' ports are fixed, so each run of the tests has a loopback address of its own. */
  private static final String LOOPBACK = loopbackOf(ProcessHandle.current().pid());

  @TempDir static Path unpacked;
  @TempDir Path folder;

  private static String loopbackOf(long process) {
    return "127.%d.%d.%d"
        .formatted(1 + (process >> 14 & 127), process >> 7 & 127, 1 + (process & 127));
  }

  @ParameterizedTest
  @MethodSource("org.polarflip.testing.Manual#pages")
  void theCommandsShownRunFromTheArchive(Path page) throws Exception {
    Path shipped = archive().resolve(page);
    ManualTest.assertLinksLeadSomewhere(shipped);
    StringBuilder script =
        new StringBuilder("trap 'kill $(jobs -p) 2>/dev/null || :; wait' EXIT\n");
    List<List<String>> shown = new ArrayList<>();
    for (Block block : Manual.blocks(shipped)) {
      saveIfNamed(block);
      for (String line : block.language().equals("console") ? block.lines() : List.<String>of()) {
        if (line.startsWith("$ ")) {
          script.append("%s%nprintf '\\n%s'%n".formatted(line.substring(2), NEXT_COMMAND));
          shown.add(new ArrayList<>());
        } else {
          shown.get(shown.size() - 1).add(line);
        }
      }
    }
    if (script.indexOf("grcc") >= 0) {
      Needs.pythonModule("gnuradio");
    }
    String[] printed = run(script.toString()).split(NEXT_COMMAND, -1);
    for (int i = 0; i < shown.size(); i++) {
      assertTrue(
          printed[i].lines().toList().containsAll(shown.get(i)),
          shown.get(i) + " in " + printed[i]);
    }
  }

  private void saveIfNamed(Block block) throws IOException {
    Matcher name = FILE_NAME.matcher(block.text());
    if (name.lookingAt()) {
      if (block.language().equals("python")) {
        Needs.pythonModule("zmq");
      }
      Files.writeString(folder.resolve(name.group(1)), block.text().replace("127.0.0.1", LOOPBACK));
    }
  }

  @Test
  void theReadmesDemoAndPythonRunFromTheArchive() throws Exception {
    Needs.pythonModule("zmq");
    Path readme = archive().resolve("README.md");
    Files.write(folder.resolve("readme.py"), Manual.lines(readme, "python"));
    assertEquals("b'hello'", run("python3 readme.py").strip());

    Files.createSymbolicLink(folder.resolve("bin"), archive().resolve("bin"));
    String printed = run(Manual.lines(readme, "sh").get(0));
    assertTrue(
        Pattern.compile("through ZeroMQ: [1-9]\\d* decoded").matcher(printed).find(), printed);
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
      Files.createSymbolicLink(home.resolve("bin/python3"), Path.of(Needs.PYTHON));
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

  /** Runs a script in a home of its own, with the archive at hand, and returns what it prints. */
  private String run(String script) throws Exception {
    Path home = archive();
    Path download = folder.resolve(ARCHIVE.getFileName());
    if (!Files.exists(download)) {
      Files.createSymbolicLink(download, ARCHIVE.toAbsolutePath());
    }
    ProcessBuilder builder =
        new ProcessBuilder("bash", "-eo", "pipefail", "-c", script.replace("127.0.0.1", LOOPBACK));
    Map<String, String> environment = builder.directory(folder.toFile()).environment();
    environment.putIfAbsent("XDG_CACHE_HOME", System.getProperty("user.home") + "/.cache");
    environment.keySet().removeAll(List.of("GRC_HIER_PATH", "GR_STATE_PATH", "XDG_STATE_HOME"));
    environment.put("HOME", folder.toString());
    environment.put("PATH", home.resolve("bin") + ":" + System.getenv("PATH"));
    environment.put("PYTHONPATH", home.resolve("src/main/python").toString());
    try (Child shell = new Child(builder)) {
      assertEquals(0, shell.awaitExit(), script + shell.out() + shell.err());
      assertFalse(NOTHING_DECODED.matcher(shell.err()).find(), shell.err());
      return shell.out();
    }
  }
}
