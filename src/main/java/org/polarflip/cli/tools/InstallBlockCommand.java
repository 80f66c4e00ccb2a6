package org.polarflip.cli.tools;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.cli.config.Everyday;
import org.polarflip.io.write.ReplacedFile;
import org.polarflip.util.FileErrors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Only the blocks' descriptions are copied; they point at the Python code where it lies. */
@Command(name = "install-block", description = "Adds PolarFlip's blocks to GNU Radio Companion.")
@Everyday(flags = "--examples --remove --dir", examples = "install-block --examples examples")
public final class InstallBlockCommand implements Callable<Integer> {
  private static final String SECOND_VERSION = "_v2";
  private static final List<String> DESCRIPTIONS =
      List.of(
          "polarflip_receiver.block.yml",
          "polarflip_receiver_v2.block.yml",
          "polarflip_transmitter.block.yml",
          "polarflip_transmitter_v2.block.yml",
          "polarflip_ssb.block.yml");

  /**
   * A value and its replacement in a block's second version, as in {@code default: a # v2: b}.
   * Companion gives a field that a saved flowgraph lacks the same default as in a new block, so new
   * defaults need a block with another id.
   */
  private static final Pattern SECOND_VALUE = Pattern.compile("(?m): \\S+ +# v2(: .*)$");

  @Spec private CommandSpec spec;

  @Option(
      names = "--dir",
      paramLabel = "FOLDER",
      description =
          "A folder in which Companion looks for blocks. Default: GRC_HIER_PATH; else"
              + " ~/.grc_gnuradio, and also GR_STATE_PATH or an existing ~/.local/state/gnuradio.")
  private @Nullable Path folder;

  @Option(names = "--remove", description = "Take the blocks out again. Default: off.")
  private boolean remove;

  @Option(
      names = "--examples",
      paramLabel = "FOLDER",
      description =
          "Also copy the example flowgraphs to this folder; files that are there stay. Default:"
              + " off.")
  private @Nullable Path examples;

  @Override
  public Integer call() throws IOException {
    PrintWriter err = spec.commandLine().getErr();
    for (Path target : folder == null ? companionsFolders() : List.of(folder)) {
      for (String name : DESCRIPTIONS) {
        Path file = target.resolve(name);
        if (remove) {
          err.println(
              "polarflip: " + (Files.deleteIfExists(file) ? "removed " : "found no ") + file);
        } else {
          install(name, target);
          err.println("polarflip: wrote " + file);
        }
      }
    }
    if (examples != null) {
      copyExamples(examples, err);
    }
    if (!remove) {
      err.println("polarflip: in Companion, press Reload Blocks and look under PolarFlip");
    }
    return 0;
  }

  private static Path flowgraphs() {
    return Path.of(System.getProperty("polarflip.home", ""), "flowgraphs");
  }

  private static void copyExamples(Path target, PrintWriter err) {
    try (DirectoryStream<Path> files =
        Files.newDirectoryStream(flowgraphs(), "{*.grc,subscriber.py}")) {
      Files.createDirectories(target);
      for (Path file : files) {
        Path copy = target.resolve(file.getFileName());
        if (!Files.exists(copy)) {
          Files.write(copy, Files.readAllBytes(file));
        } else if (Files.mismatch(file, copy) >= 0) {
          err.println("polarflip: kept " + copy + ", which differs from the example");
        }
      }
    } catch (IOException e) {
      throw FileErrors.cannotWrite(target, e);
    }
    err.println("polarflip: the examples are in " + target);
  }

  private static void install(String name, Path target) throws IOException {
    Path blocks = flowgraphs().resolve("blocks");
    Path source = blocks.resolve(name.replace(SECOND_VERSION, ""));
    if (!Files.isRegularFile(source)) {
      throw new BadInputException(
          source + " is missing; run bin/polarflip of a checkout or whole archive");
    }
    String text =
        Files.readString(source).replace("@BLOCKS@", escaped(blocks.toAbsolutePath().toString()));
    if (name.contains(SECOND_VERSION)) {
      text = SECOND_VALUE.matcher(text).replaceAll("$1");
    }
    try {
      Files.createDirectories(target);
    } catch (IOException e) {
      throw FileErrors.cannotWrite(target, e);
    }
    new ReplacedFile(target.resolve(name)).write(text.getBytes(UTF_8));
  }

  /** The path stands in a Python string, in a Mako template, in YAML: escapes suit all three. */
  private static String escaped(String path) {
    return path.codePoints()
        .mapToObj(Character::toString)
        .map(c -> c.matches("[\\w/. -]") ? c : "\\U%08x".formatted(c.codePointAt(0)))
        .collect(joining());
  }

  /**
   * GNU Radio up to 3.10.10 searches ~/.grc_gnuradio. Later ones search their state folder instead
   * if it exists, so making it unasked would hide the user's other blocks from them.
   */
  private static List<Path> companionsFolders() {
    Optional<Path> chosen = fromEnvironment("GRC_HIER_PATH");
    if (chosen.isPresent()) {
      return List.of(chosen.get());
    }
    // Companion follows HOME, which Java's own idea of the home folder does not.
    Path home = fromEnvironment("HOME").orElse(Path.of(System.getProperty("user.home")));
    Path usualState =
        fromEnvironment("XDG_STATE_HOME").orElse(home.resolve(".local/state")).resolve("gnuradio");
    Optional<Path> state =
        fromEnvironment("GR_STATE_PATH")
            .or(() -> Optional.of(usualState).filter(Files::isDirectory));
    return Stream.concat(Stream.of(home.resolve(".grc_gnuradio")), state.stream()).toList();
  }

  private static Optional<Path> fromEnvironment(String name) {
    return Optional.ofNullable(System.getenv(name)).filter(value -> !value.isEmpty()).map(Path::of);
  }
}
