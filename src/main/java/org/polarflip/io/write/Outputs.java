package org.polarflip.io.write;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.polarflip.frame.Framer;
import org.polarflip.io.format.ResultFormat;
import org.polarflip.io.write.recorder.Recorder;
import org.polarflip.io.write.recorder.RecordingTarget;
import org.polarflip.receiver.FrameResult;
import org.polarflip.receiver.FrameSink;
import org.polarflip.receiver.Overload;
import org.polarflip.receiver.Statistics;
import org.polarflip.util.FileErrors;

/**
 * All that a run writes, as one sink that owns the others. Add them all before the run. Adding only
 * checks: no file changes before {@link #begin} or the first result.
 *
 * <p>An output that fails gets no more, but the others still get every result and the final
 * statistics. The failure is thrown by {@link #close}.
 */
public final class Outputs implements FrameSink {
  /** What becomes of a result file that is already there. */
  public enum Earlier {
    REPLACE,
    MOVE_ASIDE,
    APPEND
  }

  private final RunFiles files;
  private final DiskBudget budget;
  private final Consumer<String> log;
  private final List<FrameSink> sinks = new ArrayList<>();
  private final List<Delivery> beginnings = new ArrayList<>();
  private Overload overload = Overload.WAIT;
  private @Nullable Supplier<Statistics> statistics;
  private @Nullable Recorder recorder;
  private Runnable onFailure = () -> {};

  /** The sinks that have failed, in that order. Only the thread that is delivering uses it. */
  private final Map<FrameSink, IOException> failures = new LinkedHashMap<>();

  /** The files must know the run's inputs already. */
  public Outputs(RunFiles files, Rotation rotation, Consumer<String> log) {
    this.files = files;
    this.log = log;
    budget = new DiskBudget(rotation, files, log);
  }

  /** Runs this when an output fails, so that the run can stop. */
  public void onFailure(Runnable action) {
    onFailure = action;
  }

  public <T extends FrameSink> T add(T sink) {
    sinks.add(sink);
    return sink;
  }

  /**
   * Replaces the sink that was added last by a wrapper around it. The wrapper also gets the log.
   */
  public void wrapLast(BiFunction<FrameSink, Consumer<String>, FrameSink> wrapper) {
    sinks.add(wrapper.apply(sinks.remove(sinks.size() - 1), log));
  }

  /**
   * Gives each pipe or terminal that is added from now on a queue and a thread. A reader that stops
   * then does not hold up the statistics, and under {@link Overload#SHED} it holds up nothing.
   */
  public void guardAgainstBlocking(Overload overload, Supplier<Statistics> statistics) {
    this.overload = overload;
    this.statistics = statistics;
  }

  /** Adds the result file that a flag names. */
  public void addFile(
      Path name, String flag, ResultFormat format, WholeRecords records, Earlier earlier) {
    OutputFile file = OutputFile.reserve(name, flag, files);
    if (file.isRegular()) {
      beginnings.add(add(new ResultFile(file, format, records, earlier, budget, log))::begin);
    } else {
      addStream(file, name.toString(), format, true);
    }
  }

  public void addStandardOutput(OutputStream out, ResultFormat format) {
    files.writesStandardOutput();
    addStream(out, "standard output", format, !RunFiles.standardOutputIsFile());
  }

  private void addStream(OutputStream out, String name, ResultFormat format, boolean mayBlock) {
    Supplier<Statistics> now = statistics;
    add(
        now != null && mayBlock
            ? new QueuedResults(out, name, format, overload, () -> statistics(now.get()), log)
            : new ResultStream(out, name, format));
  }

  /**
   * Records what a framer is given from {@link #begin} on.
   *
   * @param name either SigMF file's name, or their stem
   * @param settings keyed as in a profile; asked on the input's thread at the start of each part
   */
  public void addRecording(
      Path name, Framer framer, JsonNode settings, Supplier<Map<String, Object>> changes) {
    RecordingTarget place = RecordingTarget.reserve(name, files, budget);
    beginnings.add(
        () -> {
          recorder =
              new Recorder(
                  place, framer, settings, changes, budget.rotation(), Recorder.BACKLOG_BYTES, log);
          log.accept("recording to " + recorder.name());
        });
  }

  /**
   * Call this once nothing can refuse the run any more. It creates the files, and moves aside or
   * continues those that were there.
   */
  public void begin() throws IOException {
    try {
      while (!beginnings.isEmpty()) {
        beginnings.remove(0).deliver();
      }
    } catch (FileSystemException e) {
      throw FileErrors.cannotWrite(Path.of(String.valueOf(e.getFile())), e);
    }
  }

  @Override
  public void accept(List<FrameResult> results) throws IOException {
    prepare(results).deliver();
  }

  @Override
  public Delivery prepare(List<FrameResult> results) throws IOException {
    List<Delivery> deliveries = new ArrayList<>(sinks.size());
    for (FrameSink sink : sinks) {
      Delivery delivery = sink.prepare(results);
      deliveries.add(() -> unlessFailed(sink, delivery));
    }
    return () -> {
      for (Delivery delivery : deliveries) {
        delivery.deliver();
      }
    };
  }

  @Override
  public void statistics(Statistics statistics) {
    for (FrameSink sink : sinks) {
      unlessFailed(sink, () -> sink.statistics(statistics));
    }
  }

  private void unlessFailed(FrameSink sink, Delivery delivery) {
    try {
      if (!failures.containsKey(sink)) {
        delivery.deliver();
      }
    } catch (IOException e) {
      failures.put(sink, e);
      onFailure.run();
    }
  }

  /** The recording is closed first, as a blocked pipe may never let the sinks finish. */
  @Override
  public void close() throws IOException {
    if (recorder != null) {
      recorder.close();
      recorder = null;
    }
    if (!sinks.isEmpty()) {
      FrameSink last = sinks.remove(sinks.size() - 1);
      try (last) {
        close();
      }
    } else if (!failures.isEmpty()) {
      throw failures.values().iterator().next();
    }
  }
}
