package org.polarflip.release;

import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.polarflip.cli.Main;
import picocli.CommandLine;

/** A command that runs in this JVM, on a thread of its own. Closing it ends its standard input. */
final class Invocation implements AutoCloseable {
  /** Only a bound on hangs. */
  static final Duration PATIENCE = Duration.ofMinutes(3);

  private static final int POLL_MILLIS = 10;

  private final List<String> words;
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();
  private final InputStream realInput = System.in;
  private final CompletableFuture<Integer> endOfInput = new CompletableFuture<>();
  private final CompletableFuture<Integer> exitCode;

  Invocation(List<String> words) {
    CommandLine tool = Main.commandLineFor(words.toArray(String[]::new));
    this.words = words;
    System.setIn(
        new InputStream() {
          @Override
          public int read() {
            return endOfInput.join();
          }
        });
    exitCode = CompletableFuture.supplyAsync(() -> execute(tool), Invocation::startDaemon);
  }

  /** Splits the line at spaces, and adds each further argument whole. */
  static List<String> words(String line, Object... more) {
    List<String> words = new ArrayList<>(List.of(line.strip().split("\\s+")));
    List.of(more).forEach(word -> words.add(word.toString()));
    return words;
  }

  /** The standard output of a command that has to succeed. */
  static String output(String line, Object... more) {
    try (Invocation run = new Invocation(words(line, more))) {
      return run.finishWell();
    }
  }

  private static void startDaemon(Runnable task) {
    Thread thread = new Thread(task);
    thread.setDaemon(true);
    thread.start();
  }

  private int execute(CommandLine tool) {
    return tool.setOut(new PrintWriter(out))
        .setErr(new PrintWriter(err))
        .execute(words.toArray(String[]::new));
  }

  String out() {
    return out.toString();
  }

  String err() {
    return err.toString();
  }

  /** The different matches in the whole lines of standard error, once there are so many. */
  List<String> awaitInLog(String regex, int count) throws Exception {
    Pattern pattern = Pattern.compile(regex + "(?=.*\n)");
    Callable<List<String>> found =
        () -> pattern.matcher(err()).results().map(MatchResult::group).distinct().toList();
    await(() -> found.call().size() >= count);
    return found.call();
  }

  void await(Callable<Boolean> condition) throws Exception {
    long start = System.nanoTime();
    for (boolean ended = false; !condition.call(); ended = exitCode.isDone()) {
      if (ended || System.nanoTime() - start > PATIENCE.toNanos()) {
        throw new AssertionError("waited in vain for " + this);
      }
      Thread.sleep(POLL_MILLIS);
    }
  }

  /** Ends the input, and returns the exit code. */
  int finish() {
    endOfInput.complete(-1);
    return exitCode.orTimeout(PATIENCE.toSeconds(), TimeUnit.SECONDS).join();
  }

  String finishWell() {
    if (finish() != 0) {
      throw new AssertionError("failed: " + this);
    }
    return out();
  }

  @Override
  public void close() {
    endOfInput.complete(-1);
    System.setIn(realInput);
  }

  @Override
  public String toString() {
    return String.join(" ", words) + "\n" + err;
  }
}
