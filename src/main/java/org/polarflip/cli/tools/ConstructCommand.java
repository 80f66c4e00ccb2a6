package org.polarflip.cli.tools;

import java.io.PrintWriter;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.cli.config.Choices;
import org.polarflip.cli.config.Everyday;
import org.polarflip.cli.config.LinkFlags;
import org.polarflip.code.PolarCode;
import org.polarflip.link.ChainSettings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "construct",
    sortOptions = false,
    abbreviateSynopsis = true,
    description = "Prints a code's positions in u, from 0, one a line.")
@Everyday(
    flags = "--preset -N -K --crc --frozen --as",
    examples = "construct --preset gnuradio -N 256 -K 128 --frozen")
public final class ConstructCommand implements Callable<Integer> {
  @SuppressWarnings("NullAway.Init")
  @Spec
  private CommandSpec spec;

  @Mixin private final LinkFlags linkFlags = LinkFlags.schemeAnd(List.of());

  @Option(
      names = "--frozen",
      description = "Print the frozen positions (default: those of payload and CRC).")
  private boolean frozen;

  @Option(names = "--map", description = "Print the position map: the code bit of each value sent.")
  private boolean map;

  @Option(
      names = "--as",
      paramLabel = "lines|list|mask",
      description =
          "One position a line; a Python list, for GNU Radio's blocks; or N zeros and ones"
              + " (default: lines).")
  private @Nullable String form;

  @Override
  public Integer call() {
    String chosen = Choices.oneOf("--as", form, "lines", "list", "mask");
    PolarCode code = linkFlags.spec().scheme().code();
    if (map && (frozen || chosen.equals("mask"))) {
      throw new BadInputException(
          "--map prints indices in the order sent; leave out --frozen and --as mask");
    }
    int[] positions =
        map
            ? ChainSettings.positionMap(linkFlags.spec())
            : frozen ? code.frozenPositions() : code.infoPositions();
    IntStream numbers =
        chosen.equals("mask")
            ? IntStream.range(0, code.length())
                .map(i -> Arrays.binarySearch(positions, i) >= 0 ? 1 : 0)
            : Arrays.stream(positions);
    PrintWriter out = spec.commandLine().getOut();
    List<String> words = numbers.mapToObj(Integer::toString).toList();
    out.println(
        chosen.equals("list")
            ? words.toString()
            : String.join(chosen.equals("mask") ? " " : "\n", words));
    out.flush();
    return 0;
  }
}
