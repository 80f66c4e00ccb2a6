package org.polarflip.cli;

import java.io.PrintWriter;
import java.io.StringWriter;

/** A command that was run in this JVM, with what it printed. */
record Cli(int exitCode, String out, String err) {
  /** The arguments are split at spaces. */
  static Cli run(String arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int exitCode =
        Main.commandLine()
            .setOut(new PrintWriter(out))
            .setErr(new PrintWriter(err))
            .execute(arguments.strip().split(" +"));
    return new Cli(exitCode, out.toString(), err.toString());
  }
}
