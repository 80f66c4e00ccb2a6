package org.polarflip.receiver;

import java.io.IOException;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.Internal;
import org.polarflip.frame.Framer;
import org.polarflip.receiver.FrameQueue.WhenFull;
import org.polarflip.receiver.stats.DiagnosisLog;
import org.polarflip.receiver.warmup.RescueTrial;
import org.polarflip.receiver.warmup.WarmUp;
import org.polarflip.util.Durations;

/**
 * Decodes the frames of a source in a pool of workers, and gives a sink exactly one result for
 * each. It runs once. Any thread may stop it, change its budget or ask for its statistics.
 */
public final class Receiver {
  /** Metadata counts as large from one part in so many of the heap. A round figure. */
  private static final int LARGE_METADATA_ONE_IN = 32;

  private final Link link;
  private final LinkTable links;
  private final List<Link> knownLinks;
  private final int workers;
  private final boolean ordered;
  private final boolean workersRead;
  private final Duration interval;
  private final HeapLimits limits;
  private final long heapBytes;
  private final LongSupplier clock;
  private final FrameQueue queue;
  private final LiveSettings liveSettings;
  private final WarningLog warnings;
  private final Counters counters;
  private final StopRequest stopRequest = new StopRequest();
  private final String instanceId;
  private final AtomicBoolean started = new AtomicBoolean();
  private volatile long startNanos;

  private Receiver(Builder builder) {
    link = builder.link;
    links = builder.links;
    knownLinks = Stream.concat(Stream.of(link), links.known().stream()).distinct().toList();
    ordered = builder.ordered;
    interval = builder.interval;
    instanceId = builder.instanceId;
    workersRead = builder.workersRead && builder.overload == Overload.WAIT;
    heapBytes = builder.heapBytes;
    clock = builder.clock;
    LongSummaryStatistics decoders = measureDecoders(knownLinks);
    workers =
        builder.workers > 0
            ? builder.workers
            : HeapLimits.defaultWorkers(heapBytes, decoders.getSum());
    HeapLimits.checkDecoders(heapBytes, workers, decoders.getMax());
    HeapLimits defaults =
        HeapLimits.within(heapBytes, builder.queue, workers, link.scheme().frameLength());
    WhenFull whenFull = whenFull(builder.overload, workersRead);
    limits =
        whenFull == WhenFull.WAIT && builder.queue == 0
            ? defaults.forWaitingSource(workers)
            : defaults;
    warnings = new WarningLog(builder.log, builder.traces);
    LargeMetadata largeMetadata =
        new LargeMetadata(heapBytes / LARGE_METADATA_ONE_IN, LargeMetadata::isFree, warnings);
    queue = new FrameQueue(link, limits, whenFull, largeMetadata, clock);
    liveSettings = new LiveSettings(link, builder.deadline);
    counters = new Counters(queue, warnings);
    startNanos = clock.getAsLong();
    if (decoders.getSum() > limits.decoderBytes()) {
      warnings.log(
          "the heap cannot keep every link's decoder for each worker, which slows a change of link; use fewer --workers");
    }
    if (limits.queueFrames() < builder.queue) {
      warnings.log("the heap has room for a queue of " + limits.queueFrames() + " frames");
    }
  }

  private static WhenFull whenFull(Overload overload, boolean workersRead) {
    if (workersRead) {
      return WhenFull.ADMIT;
    }
    return overload == Overload.SHED ? WhenFull.SHED_OLDEST : WhenFull.WAIT;
  }

  private static LongSummaryStatistics measureDecoders(List<Link> links) {
    try {
      return links.stream().mapToLong(HeapEstimates::ofDecoder).summaryStatistics();
    } catch (OutOfMemoryError e) {
      throw new BadInputException(
          "the heap is too small for one decoder; use a larger one, as with POLARFLIP_JAVA_OPTS=-Xmx128m",
          e);
    }
  }

  /** A receiver for this link that keeps order, loses nothing and has no deadline. */
  public static Builder builder(Link link) {
    return new Builder(link);
  }

  /** A name for one run of a receiver, which its messages carry. */
  @Internal
  public static String newInstanceId() {
    return HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong());
  }

  /**
   * Runs until the source ends or {@link #stop} is called, and every frame has its result. An
   * interrupt acts as a stop. It closes neither the source nor the sink.
   *
   * @return the final statistics
   * @throws IOException if the source or the sink failed; the frames read before are all counted
   */
  public Statistics run(FrameSource source, FrameSink sink) throws IOException {
    if (started.getAndSet(true)) {
      throw new IllegalStateException("a receiver runs once; build another");
    }
    SourceReader reader =
        new SourceReader(
            source,
            frame -> liveSettings.apply(links.linkFor(frame)),
            queue,
            counters,
            warnings,
            stopRequest);
    ReorderBuffer reorderBuffer =
        new ReorderBuffer(
            sink,
            ordered,
            limits.resultBytes(),
            stopRequest,
            results -> counters.delivered(results, clock.getAsLong()),
            queue::delivered);
    Worker[] allWorkers = new Worker[workers];
    for (int i = 0; i < workers; i++) {
      allWorkers[i] = newWorker(reorderBuffer, reader);
    }
    startNanos = clock.getAsLong();
    reorderBuffer.report(() -> counters.endPeriod(state(false)));
    DiagnosisLog diagnosisLog = new DiagnosisLog(warnings::log, statistics());
    CountDownLatch done = new CountDownLatch(workers);
    for (int i = 0; i < workers; i++) {
      startWorker("polarflip-worker-" + i, allWorkers[i], reorderBuffer, done);
    }
    if (!workersRead) {
      startThread("polarflip-reader", () -> readAll(reader));
    }
    boolean interrupted = reportUntil(done, reorderBuffer, diagnosisLog);
    Statistics totals = counters.endPeriod(state(true));
    reorderBuffer.report(() -> totals);
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    stopRequest.throwIfFailed();
    diagnosisLog.conclude(totals, !stopRequest.isStopping() && !source.isUnused());
    return totals;
  }

  private Worker newWorker(ReorderBuffer reorderBuffer, SourceReader reader) {
    BatchDeadline batchDeadline = new BatchDeadline(queue, liveSettings, stopRequest, clock);
    BatchDecoder decoder =
        new BatchDecoder(
            new DecoderCache(limits.decoderBytes()), batchDeadline, counters, warnings);
    decoder.expect(liveSettings.apply(link));
    return new Worker(queue, batchDeadline, decoder, reorderBuffer, workersRead ? reader : null);
  }

  private static void readAll(SourceReader reader) {
    boolean more = true;
    while (more) {
      more = reader.step();
    }
  }

  private static void startWorker(
      String name, Worker worker, ReorderBuffer reorderBuffer, CountDownLatch done) {
    startThread(
        name,
        () -> {
          try {
            worker.run();
          } catch (RuntimeException | Error e) {
            reorderBuffer.abandon(e);
          } finally {
            done.countDown();
          }
        });
  }

  private static void startThread(String name, Runnable role) {
    Thread thread = new Thread(role, name);
    thread.setDaemon(true);
    thread.start();
  }

  /**
   * Publishes statistics and logs the diagnosis until the workers have ended.
   *
   * @return whether this thread was interrupted meanwhile
   */
  private boolean reportUntil(
      CountDownLatch done, ReorderBuffer reorderBuffer, DiagnosisLog diagnosisLog) {
    boolean interrupted = false;
    long reportNanos = System.nanoTime() + interval.toNanos();
    while (true) {
      try {
        long wait = Math.min(DiagnosisLog.PERIOD.toNanos(), reportNanos - System.nanoTime());
        if (done.await(wait, TimeUnit.NANOSECONDS)) {
          return interrupted;
        }
        if (System.nanoTime() - reportNanos >= 0) {
          reorderBuffer.report(() -> counters.endPeriod(state(false)));
          reportNanos = System.nanoTime() + interval.toNanos();
        }
        diagnosisLog.update(statistics());
      } catch (InterruptedException e) {
        interrupted = true;
        stop();
      }
    }
  }

  /**
   * Decodes warm-up frames until the JIT has compiled what a run needs, so that the first real ones
   * meet their deadline too. The sink prepares their results, and is given none.
   */
  @Internal
  public void warmUp(FrameSink sink, Duration atMost) throws IOException {
    warmUp(sink, null, atMost);
  }

  /** Warms up the search for frames in a stream too, on a framer that is of no use afterwards. */
  @Internal
  public void warmUp(FrameSink sink, @Nullable Framer spareFramer, Duration atMost)
      throws IOException {
    boolean warm =
        new WarmUp(link, sink, atMost, stopRequest::isStopping).runBeforeTraffic(spareFramer);
    if (stopRequest.isStopping()) {
      return;
    }
    if (!warm) {
      warnings.log(
          "Java is still compiling after a warm-up of %s, so the first frames may be late"
              .formatted(Durations.format(atMost)));
    }
    warnIfNoListFits();
  }

  /**
   * Warms up while this receiver runs, and leaves it most of the processor.
   *
   * @param onVectors this receiver's link on the engine that is to be compiled
   */
  @Internal
  public void warmUpBesideTraffic(Link onVectors, FrameSink sink, Duration atMost)
      throws IOException {
    new WarmUp(onVectors, sink, atMost, stopRequest::isStopping).runBesideTraffic();
  }

  private void warnIfNoListFits() {
    Duration deadline = budget().deadline();
    Link current = liveSettings.apply(link);
    if (!deadline.isZero()
        && current.settings().rescue().list()
        && !RescueTrial.listFits(current, deadline.toNanos(), clock)) {
      warnings.log(
          ("warning: a deadline of %s leaves rescue no time for a list on this code and machine, so"
                  + " weak frames will end as deadline; raise --deadline, or give --rescue off")
              .formatted(Durations.format(deadline)));
    }
  }

  /** Stops reading. The run ends when what is queued has been decoded and delivered. */
  public void stop() {
    stopRequest.stop();
  }

  /** Stops reading and decoding. What is queued is delivered as dropped. */
  public void abort() {
    stopRequest.abort();
  }

  /** The totals so far. */
  public Statistics statistics() {
    return counters.snapshot(state(false));
  }

  public Budget budget() {
    return liveSettings.budget();
  }

  /**
   * Changes the budget. A new T or order limit holds for every link, from the next frame that
   * arrives. While the input is recorded, it holds from the next message.
   *
   * @throws BadInputException if a value is out of range or too much for the heap; then nothing
   *     changes
   */
  public void setBudget(Budget budget) {
    liveSettings.change(
        budget,
        planned -> HeapLimits.checkDecoders(heapBytes, workers, HeapEstimates.ofDecoder(planned)));
  }

  /**
   * The changes of the budget so far, for a recorder on the input's thread. Once this has been
   * called, a change takes effect only at the next call. The recording can therefore note it at
   * exactly the frame where it took effect.
   */
  @Internal
  public Map<String, Object> pinChanges() {
    return liveSettings.pin();
  }

  private Statistics.State state(boolean isFinal) {
    return new Statistics.State(
        instanceId,
        knownLinks,
        link.engine().description(),
        workers,
        Math.min(queue.depth(), limits.queueFrames()),
        limits.queueFrames(),
        budget(),
        Duration.ofNanos(clock.getAsLong() - startNanos),
        interval,
        isFinal);
  }

  /** The settings of a receiver. A value out of range throws {@link BadInputException}. */
  public static final class Builder {
    private static final int MAX_WORKERS = 256;

    private final Link link;
    private LinkTable links;
    private int workers;
    private int queue;
    private Duration deadline = Duration.ZERO;
    private Duration interval = Duration.ofSeconds(1);
    private Overload overload = Overload.WAIT;
    private boolean ordered = true;
    private boolean workersRead;
    private long heapBytes = Runtime.getRuntime().maxMemory();
    private String instanceId = newInstanceId();
    private LongSupplier clock = System::nanoTime;
    private Consumer<String> log = line -> System.err.println("polarflip: " + line);
    private Consumer<Throwable> traces = fault -> {};

    private Builder(Link link) {
      this.link = link;
      this.links =
          frame -> {
            if (frame.link().isEmpty() || frame.link().equals(link.name())) {
              return link;
            }
            throw new BadInputException("there is no link named '" + frame.link() + "'");
          };
    }

    /** Lets each frame choose its link. The first link stays the one that statistics describe. */
    public Builder links(LinkTable links) {
      this.links = links;
      return this;
    }

    /** Decoding threads; by default one for each core, up to 8. */
    public Builder workers(int workers) {
      if (workers < 1 || workers > MAX_WORKERS) {
        throw new BadInputException(workers + " workers is out of range; use 1 to " + MAX_WORKERS);
      }
      this.workers = workers;
      return this;
    }

    /** The frames that may wait for a worker. A fifth of the heap bounds them too. */
    public Builder queue(int frames) {
      if (frames < 1) {
        throw new BadInputException("a queue of " + frames + " frames holds none; use 1 or more");
      }
      this.queue = frames;
      return this;
    }

    /** The time from a frame's arrival to its result; zero for no limit. */
    public Builder deadline(Duration deadline) {
      this.deadline = LiveSettings.checked(deadline);
      return this;
    }

    public Builder overload(Overload overload) {
      this.overload = overload;
      return this;
    }

    /** With false, a slow frame does not hold back the results of other workers. */
    public Builder ordered(boolean ordered) {
      this.ordered = ordered;
      return this;
    }

    /** How often the sink gets statistics. */
    public Builder statisticsInterval(Duration interval) {
      if (interval.toMillis() < 1 || interval.toDays() > 0) {
        throw new BadInputException(
            "statistics every " + interval.toMillis() + " ms is out of range; use 1ms to 23h");
      }
      this.interval = interval;
      return this;
    }

    /** Takes one line for each kind of trouble; by default they go to standard error. */
    public Builder log(Consumer<String> log) {
      this.log = log;
      return this;
    }

    /** Takes the exception behind each fault that is logged and survived. */
    @Internal
    public Builder traces(Consumer<Throwable> traces) {
      this.traces = traces;
      return this;
    }

    /** The time in nanoseconds, by which deadlines are kept and latency is measured. */
    @Internal
    public Builder clock(LongSupplier clock) {
      this.clock = clock;
      return this;
    }

    /**
     * For a source that never has to wait, such as a file: the workers read it themselves, one at a
     * time, so that no core is spent on a reader thread. It holds only with {@link Overload#WAIT}.
     */
    @Internal
    public Builder workersRead(boolean workersRead) {
      this.workersRead = workersRead;
      return this;
    }

    @Internal
    public Builder instanceId(String instanceId) {
      this.instanceId = instanceId;
      return this;
    }

    Builder heapBytes(long heapBytes) {
      this.heapBytes = heapBytes;
      return this;
    }

    /** Throws {@link BadInputException} if the workers' decoders cannot fit the heap. */
    public Receiver build() {
      return new Receiver(this);
    }
  }
}
