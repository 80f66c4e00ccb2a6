package org.polarflip.tool.simulate.run;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import org.polarflip.BadInputException;
import org.polarflip.tool.simulate.Row;
import org.polarflip.tool.simulate.Run;
import org.polarflip.tool.simulate.Shard;

/** Carries out runs on several threads, going on from whatever the results already hold. */
public final class MonteCarlo {
  private static final int MAX_WORKERS = 4096;
  private static final long REPORT_MILLIS = 250;

  /** Receives a run's progress, on the thread that started the run. */
  public interface Listener {
    /** The counts so far, which the results hold too, and the share of the run that is done. */
    void progress(List<Row> rows, double share);
  }

  private final int workers;
  private volatile boolean stopped;

  public MonteCarlo(int workers) {
    if (workers < 1 || workers > MAX_WORKERS) {
      throw new BadInputException(
          "--workers " + workers + " is out of range; use 1 to " + MAX_WORKERS);
    }
    this.workers = workers;
  }

  /** Ends the current run soon, with its whole blocks kept. Any thread may call it. */
  public void stop() {
    stopped = true;
  }

  public boolean stopped() {
    return stopped;
  }

  /** Counts until the run's limits, or until it is stopped. */
  public List<Row> run(Run run, Results results, Listener listener) {
    Schedule schedule = new Schedule(run, results);
    if (!schedule.finished()) {
      Supplier<SimulationLoop> plan = SimulationLoop.plan(run);
      ExecutorService threads = Executors.newFixedThreadPool(workers, MonteCarlo::daemon);
      try {
        List<CompletableFuture<?>> tasks = new ArrayList<>();
        for (int i = 0; i < workers; i++) {
          tasks.add(
              CompletableFuture.runAsync(() -> work(plan, schedule, results.shard()), threads));
        }
        while (!ended(tasks) && !stopped) {
          List<Row> rows = schedule.rows();
          rows.forEach(results::put);
          listener.progress(rows, schedule.progress());
        }
      } finally {
        threads.shutdownNow();
      }
    }
    List<Row> rows = schedule.rows();
    rows.forEach(results::put);
    return rows;
  }

  private void work(Supplier<SimulationLoop> plan, Schedule schedule, Shard shard) {
    Thread thread = Thread.currentThread();
    SimulationLoop loop = plan.get();
    for (Optional<Schedule.Block> next = schedule.take();
        next.isPresent();
        next = schedule.take()) {
      Schedule.Block block = next.get();
      loop.count(
          shard,
          block.from(),
          block.to(),
          block.counts(),
          () -> thread.isInterrupted() || schedule.finished());
      if (thread.isInterrupted()) {
        return;
      }
      schedule.give(block);
    }
  }

  /** Waits a while for all tasks to end, but throws as soon as one has failed. */
  private boolean ended(List<CompletableFuture<?>> tasks) {
    CompletableFuture<?> work =
        tasks.stream()
            .filter(CompletableFuture::isCompletedExceptionally)
            .findAny()
            .orElseGet(() -> CompletableFuture.allOf(tasks.toArray(CompletableFuture[]::new)));
    try {
      work.get(REPORT_MILLIS, TimeUnit.MILLISECONDS);
      return true;
    } catch (TimeoutException e) {
      return false;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      stop();
      return true;
    } catch (ExecutionException e) {
      if (e.getCause() instanceof BadInputException badInput) {
        throw badInput;
      }
      throw new IllegalStateException("the simulation failed: " + e.getCause(), e);
    }
  }

  private static Thread daemon(Runnable work) {
    Thread thread = new Thread(work, "polarflip-simulate");
    thread.setDaemon(true);
    return thread;
  }
}
