package org.polarflip.cli.tools;

import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** Shell completion, made from the commands and flags as they are. */
@Command(name = "completion", description = "Prints the completion script for bash and zsh.")
public final class CompletionCommand implements Runnable {
  @Spec CommandSpec spec;

  @Override
  public void run() {
    spec.commandLine().getOut().println(AutoComplete.bash("polarflip", spec.root().commandLine()));
  }
}
