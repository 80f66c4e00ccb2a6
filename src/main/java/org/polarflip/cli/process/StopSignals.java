package org.polarflip.cli.process;

import java.io.IOException;
import java.io.OutputStream;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.polarflip.receiver.Receiver;

/**
 * Turns SIGINT, SIGTERM and SIGHUP into a clean stop. A second signal, or a stop that takes too
 * long, drops what is queued; only if an output then still blocks is the process ended by force.
 */
public final class StopSignals implements AutoCloseable {
  /** The time for a clean stop, after which what is queued is dropped. A round figure. */
  private static final int STOP_SECONDS = 10;

  /** The time that the outputs then get before the process is ended. A round figure. */
  private static final int ABORT_SECONDS = 5;

  private static final int SIGHUP = 1;
  private static final int SIGINT = 2;
  private static final int SIGTERM = 15;

  private final Receiver receiver;
  private final Consumer<String> log;
  private final AtomicInteger first = new AtomicInteger();
  private final List<AutoCloseable> restorers = new ArrayList<>();
  private volatile boolean closed;
  private volatile Runnable onStop = () -> {};

  public StopSignals(Receiver receiver, Consumer<String> log) {
    this.receiver = receiver;
    this.log = log;
    handle("INT", () -> signalled(SIGINT));
    handle("TERM", () -> signalled(SIGTERM));
    // A closing terminal and its shell each send one, so a second SIGHUP does not abort. The JVM
    // installs no handler for a signal that was ignored at its start, as under nohup.
    handle("HUP", () -> stop(SIGHUP));
  }

  /** A parent that dies, however it dies, closes its end of our standard input. */
  public void stopOnEndOfInput() {
    Thread watcher =
        new Thread(
            () -> {
              try {
                System.in.transferTo(OutputStream.nullOutputStream());
              } catch (IOException e) {
                log.accept("standard input failed: " + e.getMessage());
              }
              stop(SIGTERM);
            },
            "polarflip-stdin");
    watcher.setDaemon(true);
    watcher.start();
  }

  /** Also runs this at a stop, to end a wait that the receiver knows nothing of. */
  public void onStop(Runnable action) {
    onStop = action;
    if (received()) {
      action.run();
    }
  }

  public boolean received() {
    return first.get() != 0;
  }

  /** For a command that ends by itself: 0, or the shell's 128 + signal if a signal cut it short. */
  public int exitCode() {
    return received() ? 128 + first.get() : 0;
  }

  private void signalled(int signal) {
    if (!stop(signal)) {
      abort();
    }
  }

  private boolean stop(int signal) {
    if (!first.compareAndSet(0, signal)) {
      return false;
    }
    receiver.stop();
    onStop.run();
    later(STOP_SECONDS, this::abort);
    return true;
  }

  private void abort() {
    receiver.abort();
    later(
        ABORT_SECONDS,
        () -> {
          log.accept("an output takes no more results; ending without the rest");
          Runtime.getRuntime().halt(1);
        });
  }

  private void later(int seconds, Runnable action) {
    CompletableFuture.delayedExecutor(seconds, TimeUnit.SECONDS, Runnable::run)
        .execute(
            () -> {
              if (!closed) {
                action.run();
              }
            });
  }

  /**
   * A shutdown hook could neither see a second signal nor let the command return. The signal class
   * is reached by reflection because the compiler's warning about it cannot be turned off.
   */
  private void handle(String name, Runnable action) {
    try {
      Class<?> signalType = Class.forName("sun.misc.Signal");
      Class<?> handlerType = Class.forName("sun.misc.SignalHandler");
      MethodHandle run =
          MethodHandles.publicLookup()
              .findVirtual(Runnable.class, "run", MethodType.methodType(void.class))
              .bindTo(action);
      Object handler =
          MethodHandleProxies.asInterfaceInstance(
              handlerType, MethodHandles.dropArguments(run, 0, signalType));
      Object signal = signalType.getConstructor(String.class).newInstance(name);
      var install = signalType.getMethod("handle", signalType, handlerType);
      Object previous = install.invoke(null, signal, handler);
      restorers.add(() -> install.invoke(null, signal, previous));
    } catch (ReflectiveOperationException e) {
      log.accept("this JVM cannot catch SIG" + name + ", which will end the receiver at once");
    }
  }

  @Override
  public void close() {
    closed = true;
    for (AutoCloseable restorer : restorers) {
      try {
        restorer.close();
      } catch (Exception e) {
        throw new IllegalStateException("cannot restore a signal handler", e);
      }
    }
  }
}
