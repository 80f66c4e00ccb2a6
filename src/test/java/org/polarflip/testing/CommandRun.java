package org.polarflip.testing;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.regex.Pattern;
import org.polarflip.cli.Main;

/** What a command did, run inside the test's JVM. */
public record CommandRun(int exitCode, String out, String err) {
  private static final Pattern OK_PAYLOAD =
      Pattern.compile("\"status\":\"ok\",\"payload\":\"(\\p{XDigit}*)\"");

  /** Runs a command line that is split at spaces; each {} then takes one argument, whole. */
  public static CommandRun of(String line, Object... arguments) {
    String[] words = line.strip().split("\\s+");
    for (int i = 0, next = 0; i < words.length; i++) {
      words[i] = words[i].equals("{}") ? arguments[next++].toString() : words[i];
    }
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int exitCode =
        Main.commandLineFor(words)
            .setOut(new PrintWriter(out))
            .setErr(new PrintWriter(err))
            .execute(words);
    return new CommandRun(exitCode, out.toString(), err.toString());
  }

  public CommandRun succeeded() {
    assertEquals(0, exitCode, err);
    return this;
  }

  /** The payloads of the frames that {@code --jsonl} shows as ok. */
  public List<String> payloads() {
    return OK_PAYLOAD.matcher(succeeded().out).results().map(match -> match.group(1)).toList();
  }

  public void refusedWith(String cause) {
    assertEquals(2, exitCode, err);
    assertTrue(err.contains(cause) && err.lines().count() == 1, err);
  }
}
