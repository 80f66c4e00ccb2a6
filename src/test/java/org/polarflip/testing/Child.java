package org.polarflip.testing;

import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A process that a test started, with its output kept; closing it ends it and its children. */
public final class Child implements AutoCloseable {
  /** Only a bound on hangs: no test relies on how long anything takes. */
  public static final Duration PATIENCE = Duration.ofMinutes(3);

  /** The launcher's variable for JVM flags. */
  public static final String JAVA_OPTS = "POLARFLIP_JAVA_OPTS";

  /** For a run too short to repay Java's optimising compiler. It decodes on the scalar kernels. */
  public static final String SHORT_RUN = "-XX:TieredStopAtLevel=1";

  private final Process process;
  private final Path out;
  private final Path err;

  /** Starts a process. It is a {@link #SHORT_RUN}, unless the builder sets {@link #JAVA_OPTS}. */
  public Child(ProcessBuilder builder) {
    builder.environment().putIfAbsent(JAVA_OPTS, SHORT_RUN);
    try {
      out = Files.createTempFile("polarflip-test", ".out");
      err = Files.createTempFile("polarflip-test", ".err");
      process = builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static Child start(String... command) {
    return new Child(new ProcessBuilder(command));
  }

  /** Starts a process whose Java runs as a user's does, with the vector kernels and a warm-up. */
  public static Child onVectors(String... command) {
    ProcessBuilder builder = new ProcessBuilder(command);
    builder.environment().put(JAVA_OPTS, "");
    return new Child(builder);
  }

  /** Starts {@code bin/polarflip}. */
  public static Child polarflip(String... arguments) {
    List<String> command =
        new ArrayList<>(List.of(Path.of("bin/polarflip").toAbsolutePath().toString()));
    command.addAll(List.of(arguments));
    return new Child(new ProcessBuilder(command));
  }

  public Process process() {
    return process;
  }

  public String out() {
    return read(out);
  }

  public String err() {
    return read(err);
  }

  /** Waits until standard output holds a match, and returns it. */
  public Matcher awaitOut(String regex) {
    return awaitMatch(this::out, regex);
  }

  /** Waits until standard error holds a match, and returns it. */
  public Matcher awaitErr(String regex) {
    return awaitMatch(this::err, regex);
  }

  /** Waits for the end, and returns the exit code. */
  public int awaitExit() throws InterruptedException {
    assertTrue(process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS), () -> "no exit:\n" + err());
    return process.exitValue();
  }

  /** Sends a signal by name, such as {@code TERM} or {@code STOP}. */
  public void signal(String name) throws IOException, InterruptedException {
    new ProcessBuilder("bash", "-c", "kill -" + name + " " + process.pid()).start().waitFor();
  }

  private Matcher awaitMatch(Supplier<String> text, String regex) {
    Pattern pattern = Pattern.compile(regex);
    await()
        .atMost(PATIENCE)
        .pollInterval(Duration.ofMillis(20))
        .until(() -> !process.isAlive() || pattern.matcher(text.get()).find());
    Matcher matcher = pattern.matcher(text.get());
    assertTrue(matcher.find(), () -> "ended without '" + regex + "':\n" + err());
    return matcher;
  }

  private static String read(Path file) {
    try {
      return new String(Files.readAllBytes(file), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() throws IOException {
    List<ProcessHandle> descendants = process.descendants().toList();
    process.destroyForcibly().onExit().join();
    descendants.forEach(ProcessHandle::destroyForcibly);
    Files.delete(out);
    Files.delete(err);
  }
}
