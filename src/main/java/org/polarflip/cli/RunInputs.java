package org.polarflip.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.polarflip.file.RunFiles;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * Finds the files that a parsed command reads. Every flag that can name a file counts, unless it is
 * known to write, so a new flag is safe by default.
 */
final class RunInputs {
  private static final Set<String> WRITERS =
      Set.of(
          "--write-protobuf",
          "--write-payloads",
          "--record",
          "--out",
          "--sent",
          "--csv",
          "--plot",
          "--figure-dir",
          "--save");

  private RunInputs() {}

  static RunFiles of(CommandSpec command) {
    RunFiles files = new RunFiles();
    command.positionalParameters().stream()
        .flatMap(recordings -> recordings.stringValues().stream())
        .forEach(name -> files.readsRecording(Path.of(name)));
    for (OptionSpec option : command.options()) {
      if (namesInput(option)) {
        option.stringValues().forEach(name -> files.reads(Path.of(name), option.longestName()));
      }
    }
    CommandSpec mixin = Settings.mixin(command, LinkOptions.class);
    if (mixin != null && mixin.userObject() instanceof LinkOptions links) {
      for (String flag : links.namedLinks().values().stream().flatMap(List::stream).toList()) {
        String[] parts = flag.split("=", 2);
        if (namesInput(mixin.findOption(parts[0]))) {
          files.reads(Path.of(parts[1]), "a link's " + parts[0]);
        }
      }
    }
    return files;
  }

  private static boolean namesInput(OptionSpec option) {
    boolean file =
        List.of(option.auxiliaryTypes()).contains(Path.class)
            || option.paramLabel().contains("FILE");
    return file && List.of(option.names()).stream().noneMatch(WRITERS::contains);
  }
}
