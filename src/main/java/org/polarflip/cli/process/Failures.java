package org.polarflip.cli.process;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Set;
import org.polarflip.BadInputException;
import org.polarflip.link.Spelling;
import org.polarflip.util.Terminal;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Turns what went wrong into one line on standard error and an exit code. */
public final class Failures {
  public static final int BAD_USAGE = 2;
  private static final int FAILED = 1;

  private Failures() {}

  public static int usage(ParameterException e) {
    CommandLine command = e.getCommandLine();
    String help = "; see '" + command.getCommandSpec().qualifiedName() + " --help'";
    String message = e.getMessage() + help;
    if (e.getCause() instanceof BadInputException cause) {
      message = String.valueOf(cause.getMessage());
    } else if (e instanceof UnmatchedArgumentException unmatched) {

      String word = unmatched.getUnmatched().isEmpty() ? "" : unmatched.getUnmatched().get(0);
      String kind =
          unmatched.isUnknownOption()
              ? "flag"
              : command.getParent() == null ? "command" : "argument";
      Set<String> known =
          unmatched.isUnknownOption()
              ? command.getCommandSpec().optionsMap().keySet()
              : command.getSubcommands().keySet();
      message =
          "unknown "
              + kind
              + " '"
              + word
              + "'"
              + (known.isEmpty() ? help : "; did you mean " + Spelling.nearest(word, known) + "?");
    }
    print(command, message);
    return BAD_USAGE;
  }

  public static int execution(Exception e, CommandLine command, boolean verbose) {
    boolean badInput = e instanceof BadInputException;
    boolean explained =
        badInput
            || ((e instanceof IOException || e instanceof UncheckedIOException)
                && e.getMessage() != null);
    print(
        command,
        explained
            ? String.valueOf(e.getMessage())
            : e + (verbose ? "" : "; --verbose shows where"));
    if (verbose) {
      e.printStackTrace(command.getErr());
    }
    command.getErr().flush();
    return badInput ? BAD_USAGE : FAILED;
  }

  /** Prints the stack trace of a fault that the command survives, if {@code --verbose} is given. */
  public static void traceIfVerbose(Throwable fault, CommandSpec command) {
    OptionSpec verbose = command.findOption("--verbose");
    if (verbose != null && Boolean.TRUE.equals(verbose.getValue())) {
      fault.printStackTrace(command.commandLine().getErr());
      command.commandLine().getErr().flush();
    }
  }

  private static void print(CommandLine command, String message) {
    command.getErr().println("polarflip: " + Terminal.safe(message));
  }
}
