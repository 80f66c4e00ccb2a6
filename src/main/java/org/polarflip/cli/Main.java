package org.polarflip.cli;

import java.util.List;
import org.polarflip.cli.config.GroupedHelp;
import org.polarflip.cli.config.ProfiledCommandLine;
import org.polarflip.cli.process.Failures;
import org.polarflip.cli.process.StandardOutput;
import org.polarflip.cli.receive.ReceiveCommand;
import org.polarflip.cli.receive.ReplayCommand;
import org.polarflip.cli.receive.ServeCommand;
import org.polarflip.cli.simulate.SimulateCommand;
import org.polarflip.cli.tools.BenchCommand;
import org.polarflip.cli.tools.CompletionCommand;
import org.polarflip.cli.tools.ConstructCommand;
import org.polarflip.cli.tools.ControlCommand;
import org.polarflip.cli.tools.DemoCommand;
import org.polarflip.cli.tools.HealthCommand;
import org.polarflip.cli.tools.InstallBlockCommand;
import org.polarflip.cli.tools.KeygenCommand;
import org.polarflip.cli.tools.MonitorCommand;
import org.polarflip.cli.tools.ProbeCommand;
import org.polarflip.cli.transmit.TransmitCommand;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.UsageMessageSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The {@code polarflip} command. */
@Command(
    name = "polarflip",
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    scope = ScopeType.INHERIT,
    description = "A receiver for polar codes: soft bits or symbols in, checked payloads out.")
public final class Main {
  private static final List<Class<?>> COMMANDS =
      List.of(
          DemoCommand.class,
          ReceiveCommand.class,
          ReplayCommand.class,
          TransmitCommand.class,
          MonitorCommand.class,
          ProbeCommand.class,
          ConstructCommand.class,
          SimulateCommand.class,
          BenchCommand.class,
          ControlCommand.class,
          KeygenCommand.class,
          HealthCommand.class,
          InstallBlockCommand.class,
          ServeCommand.class,
          CompletionCommand.class);

  @Option(names = "--verbose", scope = ScopeType.INHERIT, description = "Show stack traces.")
  private boolean verbose;

  private Main() {}

  public static void main(String[] args) {
    CommandLine line = commandLineFor(args);
    line.setOut(new StandardOutput());
    if (args.length == 0) {
      line.usage(line.getErr());
      System.exit(Failures.BAD_USAGE);
    }
    System.exit(line.execute(args));
  }

  /** Building a command is slow, so only the one that is called is built, where that will do. */
  public static CommandLine commandLineFor(String... args) {
    if (args.length > 0 && !ProfiledCommandLine.mayNameProfile(args)) {
      for (Class<?> command : COMMANDS) {
        if (command != CompletionCommand.class
            && command.getAnnotation(Command.class).name().equals(args[0])) {
          return commandLine(List.of(command));
        }
      }
    }
    return commandLine();
  }

  /** With every command. */
  public static CommandLine commandLine() {
    return commandLine(COMMANDS);
  }

  private static CommandLine commandLine(List<Class<?>> commands) {
    Main main = new Main();
    CommandLine line = new ProfiledCommandLine(main, commands.toArray(Class<?>[]::new));
    line.setCaseInsensitiveEnumValuesAllowed(true);
    // A file may be called @anything, and a later flag wins, as in most tools.
    line.setExpandAtFiles(false);
    line.setOverwrittenOptionsAllowed(true);
    line.setUsageHelpAutoWidth(true);
    line.getHelpSectionMap().put(UsageMessageSpec.SECTION_KEY_OPTION_LIST, new GroupedHelp());
    line.setHelpSectionMap(line.getHelpSectionMap());
    line.setParameterExceptionHandler((e, args) -> Failures.usage(e));
    line.setExecutionExceptionHandler(
        (e, command, parsed) -> Failures.execution(e, command, main.verbose));
    return line;
  }

  /** The version in the jar's manifest. */
  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      String version = Main.class.getPackage().getImplementationVersion();
      return new String[] {"polarflip " + (version == null ? "(not from a jar)" : version)};
    }
  }
}
