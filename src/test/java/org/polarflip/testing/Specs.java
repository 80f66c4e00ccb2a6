package org.polarflip.testing;

import java.util.ArrayList;
import java.util.List;
import org.polarflip.BadInputException;
import org.polarflip.cli.config.LinkFlags;
import org.polarflip.cli.config.ProfiledCommandLine;
import org.polarflip.link.LinkSpec;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.ParameterException;

/** Reads a link's flags as the commands do. */
public final class Specs {
  @Command(subcommands = Taker.class)
  private static final class Root {}

  @Command(name = "receive")
  private static final class Taker {
    @Mixin final LinkFlags flags = LinkFlags.all();
  }

  private Specs() {}

  /** The flags are split at spaces. */
  public static LinkSpec of(String flags) {
    return of(flags.isBlank() ? List.of() : List.of(flags.strip().split(" +")));
  }

  public static LinkSpec of(List<String> flags) {
    List<String> words = new ArrayList<>(List.of("receive"));
    words.addAll(flags);
    ProfiledCommandLine line = new ProfiledCommandLine(new Root());
    line.setOverwrittenOptionsAllowed(true);
    try {
      line.parseArgs(words.toArray(String[]::new));
    } catch (ParameterException e) {
      throw new BadInputException(e.getMessage(), e);
    }
    return line.getSubcommands().get("receive").<Taker>getCommand().flags.spec();
  }
}
