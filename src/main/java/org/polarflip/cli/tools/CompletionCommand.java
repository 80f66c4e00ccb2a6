package org.polarflip.cli.tools;

import org.polarflip.cli.config.Everyday;
import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** Shell completion, made from the commands and flags as they are. */
@Command(name = "completion", description = "Prints the completion script for bash and zsh.")
@Everyday(flags = "", examples = "completion > ~/.polarflip.bash")
public final class CompletionCommand implements Runnable {
  @Spec CommandSpec spec;

  @Override
  public void run() {
    spec.commandLine().getOut().println(AutoComplete.bash("polarflip", spec.root().commandLine()));
  }
}
