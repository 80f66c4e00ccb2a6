package org.polarflip.flowgraphs;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.polarflip.testing.Child;
import org.polarflip.testing.Needs;

/** GNU Radio as a user has it, in a home folder of its own. */
record Companion(Path home) {
  static final String ANY_PORT = "tcp://127.0.0.1:*";
  static final String LAUNCHER = Path.of("bin/polarflip").toAbsolutePath().toString();

  Companion {
    Needs.pythonModule("gnuradio");
  }

  Child start(String program, String... arguments) {
    ProcessBuilder builder = new ProcessBuilder(new ArrayList<>(List.of(program)));
    builder.command().addAll(List.of(arguments));
    builder.environment().keySet().removeIf(name -> name.matches("(GR|GRC|XDG)_.*|DISPLAY"));
    builder.environment().put("HOME", home.toString());
    builder.environment().putIfAbsent("POLARFLIP_CACHE", usualCache());
    builder.environment().put("PYTHONPATH", home.toString());
    builder.environment().put("PYTHONUNBUFFERED", "1");
    return new Child(builder);
  }

  /**
   * The other tests' class-data archive. A new home folder would make the launcher build another.
   */
  private static String usualCache() {
    return System.getenv().getOrDefault("XDG_CACHE_HOME", System.getenv("HOME") + "/.cache")
        + "/polarflip";
  }

  /** Runs a program that has to succeed, and returns its standard output. */
  String run(String program, String... arguments) throws IOException, InterruptedException {
    try (Child child = start(program, arguments)) {
      assertEquals(0, child.awaitExit(), () -> child.out() + child.err());
      return child.out();
    }
  }

  /** Installs the blocks, and turns every flowgraph into a Python file in the home folder. */
  void compileAll() throws IOException, InterruptedException {
    run(LAUNCHER, "install-block");
    List<String> arguments = new ArrayList<>(List.of("-o", home.toString()));
    flowgraphs().forEach(name -> arguments.add("flowgraphs/" + name + ".grc"));
    run("grcc", arguments.toArray(String[]::new));
  }

  static List<String> flowgraphs() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("flowgraphs"))) {
      return files
          .map(file -> file.getFileName().toString())
          .filter(name -> name.endsWith(".grc"))
          .map(name -> name.replace(".grc", ""))
          .toList();
    }
  }

  /** Starts a compiled flowgraph. */
  Child flowgraph(String name, String... flags) {
    List<String> arguments = new ArrayList<>(List.of(home.resolve(name + ".py").toString()));
    arguments.addAll(List.of(flags));
    return start(Needs.PYTHON, arguments.toArray(String[]::new));
  }

  /** Starts a receiver on a flowgraph, once that has said where it sends. */
  static Child receiver(Child flowgraph, String... flags) {
    String address = flowgraph.awaitOut("soft bits on (\\S+)\\n").group(1);
    List<String> arguments =
        new ArrayList<>(List.of("receive", "--in", address, "--out", ANY_PORT, "--deadline=off"));
    arguments.add("--warm-up=off");
    arguments.addAll(List.of(flags));
    return Child.polarflip(arguments.toArray(String[]::new));
  }
}
