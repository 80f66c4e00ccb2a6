package org.polarflip.cli.simulate;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.cli.config.Heading;
import org.polarflip.io.write.ReplacedFile;
import org.polarflip.io.write.RunFiles;
import org.polarflip.tool.simulate.Row;
import org.polarflip.tool.simulate.Shard;
import org.polarflip.tool.simulate.report.ChartPainter;
import org.polarflip.tool.simulate.report.Csv;
import org.polarflip.tool.simulate.run.Results;
import org.polarflip.tool.simulate.run.ResultsFile;
import org.polarflip.tool.simulate.study.Study;
import org.polarflip.util.FileErrors;
import picocli.CommandLine.Option;

/** The files that {@code simulate} reads and writes. */
@Heading("Files")
final class SimulationFiles {
  @Option(
      names = "--csv",
      arity = "0..1",
      fallbackValue = "-",
      paramLabel = "FILE",
      description = "Write the counts as CSV; without FILE, to standard output (default: off).")
  private @Nullable Path csv;

  @Option(
      names = "--plot",
      paramLabel = "FILE",
      description = "Draw the curves as PNG (default: off).")
  private @Nullable Path plot;

  @Option(
      names = "--figure-dir",
      paramLabel = "FOLDER",
      description = "Where --figure puts its NAME.png (default: figures).")
  private Path figureDir = Path.of("figures");

  @Option(
      names = {"--save", "--resume"},
      paramLabel = "FILE",
      description = "Keep the counts here, and go on from those it holds (default: off).")
  private @Nullable Path saved;

  @Option(
      names = "--shard",
      paramLabel = "I/N",
      description = "Count only the I-th of N parts of the frames, from 1 (default: 1/1).")
  private @Nullable String shard;

  @Option(
      names = "--merge",
      arity = "1..*",
      paramLabel = "FILE",
      description = "Simulate nothing: add up the files that shards saved, and report on them.")
  private List<Path> merged = List.of();

  private final Map<String, ReplacedFile> charts = new LinkedHashMap<>();
  private @Nullable ReplacedFile csvFile;
  private @Nullable ReplacedFile savedFile;

  boolean merges() {
    return !merged.isEmpty();
  }

  boolean csvOnOut() {
    return csv != null && csv.toString().equals("-");
  }

  /** The counts to start from. */
  Results read(Consumer<String> warnings) {
    if (merges()) {
      if (saved != null || shard != null) {
        throw new BadInputException(
            "--merge simulates nothing; leave out --save and --shard, and keep the sum with --csv");
      }
      return ResultsFile.merge(merged, warnings);
    }
    Shard part = shard == null ? Shard.WHOLE : Shard.parse(shard);
    if (saved == null && part.count() > 1 && csv == null) {
      throw new BadInputException(
          "--shard %s needs a file for --merge to read; add --save shard-%d.json"
              .formatted(part, part.index()));
    }
    if (saved == null || !Files.isRegularFile(saved) || saved.toFile().length() == 0) {
      return new Results(part);
    }
    Results results = ResultsFile.read(saved);
    if (!results.shard().equals(part)) {
      throw new BadInputException(
          "%s holds shard %s, not %s; give --shard %s, or another file"
              .formatted(saved, results.shard(), part, results.shard()));
    }
    return results;
  }

  /** Makes sure, before the run, that everything can be written after it. */
  void prepare(Study study, boolean figures, RunFiles files) {
    files.writesStandardOutput();
    savedFile = saved == null ? null : claim(saved, "--save", files);
    csvFile = csv == null || csvOnOut() ? null : claim(csv, "--csv", files);
    if (plot != null && figures) {
      throw new BadInputException("--figure names its own files; use --figure-dir for --plot");
    }
    if (plot != null && !plot.toString().toLowerCase(Locale.ROOT).endsWith(".png")) {
      throw new BadInputException("--plot " + plot + " is not a PNG file; end its name in .png");
    }
    if (plot == null && !figures) {
      return;
    }
    ChartPainter.check();
    try {
      if (figures && !Files.isDirectory(figureDir)) {
        Files.createDirectories(figureDir);
      }
    } catch (IOException e) {
      throw FileErrors.cannotWrite(figureDir, e);
    }
    for (String name : study.charts(List.of()).keySet()) {
      Path file = plot != null ? plot : figureDir.resolve(name + ".png");
      charts.put(name, claim(file, figures ? "--figure" : "--plot", files));
    }
  }

  private static ReplacedFile claim(Path path, String flag, RunFiles files) {
    files.writes(path, flag);
    return new ReplacedFile(path);
  }

  void save(Results results) {
    if (savedFile != null) {
      savedFile.write(ResultsFile.bytes(results));
    }
  }

  /** Where the counts of a run that was cut short are kept: a new file if the user named none. */
  Path placeToResume() throws IOException {
    if (savedFile == null) {
      savedFile = new ReplacedFile(Files.createTempFile("polarflip-simulation-", ".json"));
    }
    return savedFile.path();
  }

  /** Writes every output, even if one of them fails. */
  void write(Study study, Results results, List<Row> rows, PrintWriter out, Consumer<String> log) {
    if (csvOnOut()) {
      out.print(Csv.text(rows));
      out.flush();
    }
    List<Runnable> steps = new ArrayList<>(List.of(() -> save(results)));
    ReplacedFile table = csvFile;
    if (table != null) {
      steps.add(() -> table.write(Csv.text(rows).getBytes(StandardCharsets.UTF_8)));
    }
    if (!charts.isEmpty()) {
      study
          .charts(rows)
          .forEach(
              (name, chart) -> {
                ReplacedFile file = Objects.requireNonNull(charts.get(name));
                steps.add(
                    () -> {
                      file.write(ChartPainter.png(chart));
                      log.accept("drew " + file.path());
                    });
              });
    }
    runAll(steps);
  }

  private static void runAll(List<Runnable> steps) {
    List<UncheckedIOException> failures = new ArrayList<>();
    for (Runnable step : steps) {
      try {
        step.run();
      } catch (UncheckedIOException e) {
        failures.add(e);
      }
    }
    if (!failures.isEmpty()) {
      throw failures.get(0);
    }
  }
}
