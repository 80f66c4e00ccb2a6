package org.polarflip.tool.monitor;

import com.google.protobuf.InvalidProtocolBufferException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.polarflip.io.zmq.Publisher;
import org.polarflip.io.zmq.Sockets;
import org.polarflip.io.zmq.config.Endpoint;
import org.polarflip.proto.v1.ReceiverStats;
import org.polarflip.receiver.stats.Diagnosis;

/** Watches one receiver or several through their statistics, on threads of its own. */
public final class Monitor implements AutoCloseable {
  /**
   * How long after its start the monitor waits for statistics before it reports a silent receiver.
   */
  private static final int SECONDS_BEFORE_NO_RECEIVER = 3;

  private static final int KEY_MILLIS = 100;

  /** What goes to standard output. */
  public enum Style {
    /** Redrawn in place. */
    PANEL,
    LINES,
    JSON,
    SILENT
  }

  private final List<ReceiverWatch> watches;
  private final Style style;
  private final TextView view;
  private final Consumer<String> log;
  private final History recent = new History();
  private final List<Subscription> subscriptions = new ArrayList<>();
  private final ScheduledExecutorService ticker = Executors.newSingleThreadScheduledExecutor();
  private final CompletableFuture<Boolean> allFinal = new CompletableFuture<>();
  private final CompletableFuture<Boolean> ended = new CompletableFuture<>();
  private final @Nullable Diagnosis[] shown;
  private @Nullable WebServer server;
  private @Nullable QuitKey quitKey;
  private volatile Runnable onQuit = () -> ended.complete(true);
  private long messagesLeft;
  private int ticks;
  private boolean warnedOfBadMessage;

  /**
   * Prepares; {@link #start} connects.
   *
   * @param messages the statistics messages after which it ends
   */
  public Monitor(
      List<Endpoint> receivers, Style style, long messages, PrintWriter out, Consumer<String> log) {
    watches = receivers.stream().map(endpoint -> new ReceiverWatch(endpoint.toString())).toList();
    view = new TextView(style, out);
    shown = new Diagnosis[watches.size()];
    messagesLeft = messages;
    this.style = style;
    this.log = log;
  }

  /** Connects, and serves the page if there is an address for it. */
  @SuppressWarnings("FutureReturnValueIgnored") // Closing the ticker ends the task.
  public void start(Sockets sockets, @Nullable Endpoint web) {
    if (web != null) {
      server = new WebServer(web, this::snapshots, recent, this::logAbovePanel);
    }
    if (style == Style.PANEL) {
      QuitKey.open().ifPresent(this::listenFor);
    }
    for (int i = 0; i < watches.size(); i++) {
      int index = i;
      Endpoint endpoint = Endpoint.parse(watches.get(i).endpoint());
      subscriptions.add(
          new Subscription(
              sockets,
              endpoint,
              Publisher.STATS,
              bytes -> onStatistics(index, bytes),
              ended::completeExceptionally));
      if (web != null) {
        subscriptions.add(
            new Subscription(
                sockets,
                endpoint,
                Publisher.FRAMES,
                recent::addBatch,
                ended::completeExceptionally));
      }
    }
    ticker.scheduleAtFixedRate(this::tick, 1, 1, TimeUnit.SECONDS);
  }

  /** What the key q does in a terminal, in place of ending the monitor. */
  public Monitor onQuit(Runnable action) {
    onQuit = action;
    return this;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Closing the ticker ends the task.
  private void listenFor(QuitKey key) {
    quitKey = key;
    view.offerQuitKey();
    Runnable look =
        () -> {
          if (key.pressed()) {
            onQuit.run();
          }
        };
    ticker.scheduleWithFixedDelay(look, 0, KEY_MILLIS, TimeUnit.MILLISECONDS);
  }

  private void logAbovePanel(String line) {
    log.accept(line);
    view.keepScreen();
  }

  private List<Snapshot> snapshots() {
    long now = System.nanoTime();
    return watches.stream().map(watch -> watch.snapshot(now)).toList();
  }

  private synchronized void onStatistics(int index, byte[] bytes) {
    if (ended.isDone()) {
      return;
    }
    try {
      watches.get(index).accept(ReceiverStats.parseFrom(bytes), System.nanoTime());
    } catch (InvalidProtocolBufferException e) {
      if (!warnedOfBadMessage) {
        warnedOfBadMessage = true;
        logAbovePanel(
            watches.get(index).endpoint()
                + " sent statistics that cannot be read; they are skipped");
      }
      return;
    }
    List<Snapshot> all = snapshots();
    show(all, index);
    if (all.stream().allMatch(snapshot -> snapshot.diagnosis() == Diagnosis.STOPPED)) {
      allFinal.complete(true);
    }
    if (--messagesLeft == 0) {
      ended.complete(true);
    }
  }

  /** Runs each second, to extend the history and to notice receivers that have fallen silent. */
  private synchronized void tick() {
    List<Snapshot> all = snapshots();
    recent.add(Snapshot.sum(all));
    ticks = Math.min(SECONDS_BEFORE_NO_RECEIVER, ticks + 1);
    for (int i = 0;
        i < shown.length && ticks == SECONDS_BEFORE_NO_RECEIVER && !ended.isDone();
        i++) {
      if (all.get(i).diagnosis() != shown[i]) {
        show(all, i);
      }
    }
  }

  private void show(List<Snapshot> all, int index) {
    shown[index] = all.get(index).diagnosis();
    if (!view.show(all, index)) {
      ended.complete(true);
    }
  }

  /** Waits until every receiver has sent its last statistics; false if that takes too long. */
  public boolean awaitFinal(Duration timeout) throws InterruptedException {
    try {
      return allFinal.get(timeout.toNanos(), TimeUnit.NANOSECONDS);
    } catch (TimeoutException | ExecutionException e) {
      return false;
    }
  }

  /**
   * Waits until {@code --count} is reached, the user quits or the output closes; if {@code
   * withReceivers}, also until all receivers have stopped.
   */
  public void awaitEnd(boolean withReceivers) throws InterruptedException {
    try {
      (withReceivers ? CompletableFuture.anyOf(ended, allFinal) : ended).get();
    } catch (ExecutionException e) {
      throw new IllegalStateException("the monitor failed: " + e.getCause(), e);
    }
  }

  @Override
  public void close() {
    ended.complete(true);
    ticker.shutdownNow();
    if (quitKey != null) {
      quitKey.close();
    }
    subscriptions.forEach(Subscription::close);
    if (server != null) {
      server.close();
    }
  }
}
