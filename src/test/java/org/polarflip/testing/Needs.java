package org.polarflip.testing;

import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/** What some tests need from the machine. They are skipped without it, except in CI. */
public final class Needs {
  /** Debian's Python, to which GNU Radio and pyzmq belong. */
  public static final String PYTHON = "/usr/bin/python3";

  private static final boolean REQUIRE_ALL = Boolean.getBoolean("polarflip.requireAll");

  private Needs() {}

  /** Skips the test unless the condition holds; fails it under {@code polarflip.requireAll}. */
  public static void require(boolean present, String what) {
    require(present, what, REQUIRE_ALL);
  }

  private static void require(boolean present, String what, boolean strictly) {
    if (strictly) {
      assertTrue(present, "this run requires " + what);
    }
    assumeTrue(present, "needs " + what);
  }

  /**
   * A file of other people's test data, which lives beside the checkout. A clone does not bring
   * that folder, so even CI skips the test where all of it is absent.
   */
  public static Path shared(String name) {
    return within(Path.of("..", "shared"), name, REQUIRE_ALL);
  }

  static Path within(Path folder, String name, boolean strictly) {
    Path path = folder.resolve(name);
    require(Files.exists(path), path.toString(), strictly && Files.isDirectory(folder));
    return path;
  }

  /** A module of Debian's Python, such as {@code gnuradio} or {@code zmq}. */
  public static void pythonModule(String name) {
    require(Files.exists(Path.of("/usr/lib/python3/dist-packages", name)), "Python's " + name);
  }
}
