package org.polarflip.cli.simulate;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.polarflip.BadInputException;
import org.polarflip.cli.config.Everyday;
import org.polarflip.cli.config.RunInputs;
import org.polarflip.tool.simulate.Row;
import org.polarflip.tool.simulate.Run;
import org.polarflip.tool.simulate.report.SimulationView;
import org.polarflip.tool.simulate.report.Table;
import org.polarflip.tool.simulate.run.MonteCarlo;
import org.polarflip.tool.simulate.run.Results;
import org.polarflip.tool.simulate.study.Study;
import org.polarflip.util.Terminal;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code polarflip simulate}. */
@Command(
    name = "simulate",
    sortOptions = false,
    abbreviateSynopsis = true,
    description = "Measures error rates, redraws the paper's figures, and plans T.")
@Everyday(
    flags = "--snr -N -K --decoder -T --plot --csv",
    examples = {
      "simulate --snr 1.5:3:0.25 -T 10,50,400 --plot curves.png",
      "simulate --snr 3 --channel pulse --tuning receiver"
    })
public final class SimulateCommand implements Callable<Integer> {
  private static final long SAVE_INTERVAL_NANOS = Duration.ofSeconds(10).toNanos();

  @Spec private CommandSpec spec;
  @Mixin private final StudyOptions studyOptions = new StudyOptions();
  @Mixin private final SimulationFiles files = new SimulationFiles();

  @Option(
      names = "--workers",
      paramLabel = "THREADS",
      description = "Threads; the counts do not depend on them (default: one for each core).")
  private int workers = Runtime.getRuntime().availableProcessors();

  private long lastSaveNanos = System.nanoTime();

  @Override
  public Integer call() throws IOException {
    PrintWriter out = spec.commandLine().getOut();
    PrintWriter err = spec.commandLine().getErr();
    SimulationView view =
        new SimulationView(
            new Table(studyOptions.byEsN0()), files.csvOnOut() ? err : out, err, Terminal.isErr());
    MonteCarlo monteCarlo = new MonteCarlo(workers);
    Study study = studyOptions.study(view::log);
    Results results = files.read(view::log);
    files.prepare(study, studyOptions.drawsFigures(), RunInputs.of(spec));
    if (files.merges()) {
      List<Row> rows = studyOptions.namesPoints() ? results.rows(study.runs()) : results.rows();
      if (rows.isEmpty()) {
        throw new BadInputException(
            "the merged files hold no counts for these flags; repeat the flags of the shards, or give none");
      }
      view.finished(rows);
      report(study, results, rows, view);
      return 0;
    }
    CompletableFuture<Boolean> reported = new CompletableFuture<>();
    Thread hook =
        new Thread(
            () -> {
              monteCarlo.stop();
              reported.join();
            });
    Runtime.getRuntime().addShutdownHook(hook);
    try {
      simulate(study, results, monteCarlo, view);
    } finally {
      reported.complete(true);
    }
    return 0;
  }

  private void simulate(Study study, Results results, MonteCarlo monteCarlo, SimulationView view)
      throws IOException {
    List<Run> runs = study.runs();
    if (!results.rows().isEmpty()) {
      view.log(
          "resuming: %d of the %d saved counts belong to this run"
              .formatted(results.rows(runs).size(), results.rows().size()));
      if (runs.stream().anyMatch(run -> wasCountedWithoutRescue(run, results))) {
        view.log(
            "the saved counts are of flips alone, and stay apart; to go on with them, add --rescue off");
      }
    }
    for (int i = 0; i < runs.size() && !monteCarlo.stopped(); i++) {
      int point = i + 1;
      view.finished(
          monteCarlo.run(
              runs.get(i),
              results,
              (rows, share) -> {
                view.progress(point, runs.size(), rows, share);
                saveNowAndThen(results, view);
              }));
      saveNowAndThen(results, view);
    }
    if (monteCarlo.stopped()) {
      view.log("stopped; to go on, repeat the command with --resume " + files.placeToResume());
    }
    report(study, results, results.rows(runs), view);
  }

  private static boolean wasCountedWithoutRescue(Run run, Results results) {
    return run.decoders().stream().anyMatch(decoder -> decoder.rescue().isOn())
        && results.rows().stream()
            .anyMatch(
                row ->
                    row.conditions().equals(run.point().conditions())
                        && row.decoder().kind().takes("rescue")
                        && !row.decoder().rescue().isOn()
                        && !run.decoders().contains(row.decoder()));
  }

  private void saveNowAndThen(Results results, SimulationView view) {
    if (System.nanoTime() - lastSaveNanos >= SAVE_INTERVAL_NANOS) {
      lastSaveNanos = System.nanoTime();
      try {
        files.save(results);
      } catch (UncheckedIOException e) {
        view.log(e.getMessage() + "; the run goes on, and will try again");
      }
    }
  }

  private void report(Study study, Results results, List<Row> rows, SimulationView view) {
    try {
      files.write(study, results, rows, spec.commandLine().getOut(), view::log);
    } finally {
      List<String> conclusions = study.conclusions(rows);
      if (!conclusions.isEmpty()) {
        view.print(List.of(""));
        view.print(conclusions);
      }
    }
  }
}
