package org.polarflip.cli;

import java.util.List;
import org.polarflip.BadInputException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The {@code polarflip} command. */
@Command(
    name = "polarflip",
    mixinStandardHelpOptions = true,
    scope = ScopeType.INHERIT,
    description = "Decodes polar codes from soft bits with CRC-aided Dynamic SC-Flip.")
public final class Main {
  @Option(names = "--verbose", scope = ScopeType.INHERIT, description = "Show stack traces.")
  private boolean verbose;

  private Main() {}

  public static void main(String[] args) {
    System.exit(commandLine().execute(args));
  }

  /** The whole command line; tests run it with their own output writers. */
  public static CommandLine commandLine() {
    Main main = new Main();
    CommandLine line = new CommandLine(main);
    for (String name :
        List.of(
            "Demo",
            "Receive",
            "Replay",
            "Transmit",
            "Monitor",
            "Probe",
            "Construct",
            "Simulate",
            "Bench",
            "Control",
            "Keygen",
            "Health",
            "InstallBlock",
            "Completion")) {
      try {
        line.addSubcommand(Class.forName("org.polarflip.cli." + name + "Command"));
      } catch (ClassNotFoundException e) {
        continue;
      }
    }
    line.setCaseInsensitiveEnumValuesAllowed(true);
    line.setParameterExceptionHandler(
        (e, args) -> {
          e.getCommandLine().getErr().println("polarflip: " + e.getMessage());
          return 2;
        });
    line.setExecutionExceptionHandler(
        (e, command, parsed) -> {
          command.getErr().println("polarflip: " + e.getMessage());
          if (main.verbose) {
            e.printStackTrace(command.getErr());
          }
          return e instanceof BadInputException ? 2 : 1;
        });
    return line;
  }
}
