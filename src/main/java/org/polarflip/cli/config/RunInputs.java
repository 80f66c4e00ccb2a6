package org.polarflip.cli.config;

import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.polarflip.io.read.Recordings;
import org.polarflip.io.write.RunFiles;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * Finds the files that a parsed command reads. Every flag that can name a file counts, unless it is
 * known to write, so a new flag is safe by default.
 */
public final class RunInputs {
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

  public static RunFiles of(CommandSpec command) {
    RunFiles files = new RunFiles();
    command.positionalParameters().stream()
        .flatMap(recordings -> recordings.stringValues().stream())
        .map(Path::of)
        .forEach(name -> files.readsRecording(name, Recordings.filesOf(name)));
    for (OptionSpec option : command.options()) {
      if (namesInput(option)) {
        option.stringValues().forEach(name -> files.reads(Path.of(name), option.longestName()));
      }
    }
    for (LinkFlags flags : LinkFlags.of(command)) {
      flags.spec().files().forEach((file, flag) -> files.reads(file, flag));
    }
    return files;
  }

  private static boolean namesInput(OptionSpec option) {
    return namesFile(option) && List.of(option.names()).stream().noneMatch(WRITERS::contains);
  }

  static boolean namesFile(ArgSpec argument) {
    return List.of(argument.auxiliaryTypes()).contains(Path.class)
        || argument.paramLabel().contains("FILE");
  }
}
