package org.polarflip.tool.monitor;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/**
 * Detects the key q as soon as it is pressed. A terminal holds keys back until Enter, and Java has
 * no call to change that, so {@code stty} does. Closing restores the terminal, and so does the end
 * of the JVM.
 */
final class QuitKey implements AutoCloseable {
  private static final Path PROCESS_STATE = Path.of("/proc/self/stat");

  private final String savedModes;
  private final Thread restorer = new Thread(this::restore, "polarflip-terminal");
  private boolean restored;

  private QuitKey(String savedModes) {
    this.savedModes = savedModes;
  }

  /** Empty if standard input is no terminal, or if another job is using it. */
  static Optional<QuitKey> open() {
    Optional<QuitKey> key = inForeground() ? run("stty", "-g").map(QuitKey::new) : Optional.empty();
    key.ifPresent(QuitKey::takeKeys);
    return key;
  }

  private synchronized void takeKeys() {
    Runtime.getRuntime().addShutdownHook(restorer);
    run("stty", "-icanon", "-echo", "min", "1", "time", "0");
  }

  /** Whether q is among the keys typed since the last call. It never waits. */
  synchronized boolean pressed() {
    try {
      int waiting = restored ? 0 : System.in.available();
      if (waiting == 0 || !inForeground()) {
        return false;
      }
      byte[] keys = new byte[waiting];
      int count = Math.max(0, System.in.read(keys));
      String typed = new String(keys, 0, count, StandardCharsets.US_ASCII);
      return typed.contains("q") || typed.contains("Q");
    } catch (IOException e) {
      return false; // The terminal is gone.
    }
  }

  /** A job in the background is stopped if it reads the terminal or changes it. */
  private static boolean inForeground() {
    try {
      // After the name in brackets: state, parent, group, session, terminal, its foreground group.
      String state = Files.readString(PROCESS_STATE, StandardCharsets.ISO_8859_1);
      String[] fields = state.substring(state.lastIndexOf(')') + 2).split(" ", -1);
      return fields[2].equals(fields[5]);
    } catch (IOException notLinux) {
      String pid = Long.toString(ProcessHandle.current().pid());
      return run("ps", "-o", "stat=", "-p", pid).orElse("").contains("+");
    }
  }

  /** What the command prints; empty if it fails. */
  private static Optional<String> run(String... command) {
    try {
      Process process =
          new ProcessBuilder(command)
              .redirectInput(Redirect.INHERIT)
              .redirectError(Redirect.DISCARD)
              .start();
      String printed = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
      boolean worked = process.onExit().join().exitValue() == 0;
      return worked ? Optional.of(printed.strip()) : Optional.empty();
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  private synchronized void restore() {
    if (!restored && inForeground()) {
      run("stty", savedModes);
    }
    restored = true;
  }

  @Override
  public void close() {
    restore();
  }
}
