package org.polarflip.tool.monitor;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/**
 * Gives each HTTP request a thread at once. The JDK's server reads and writes on that thread, so a
 * client that stalls keeps it; when too many do, the oldest is dropped, and no new one waits.
 */
final class RequestThreads implements Executor, AutoCloseable {
  static final int MAX_REQUESTS = 64;

  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final Deque<Future<?>> running = new ArrayDeque<>();

  @Override
  public synchronized void execute(Runnable request) {
    running.removeIf(Future::isDone);
    if (running.size() >= MAX_REQUESTS) {
      running.remove().cancel(true); // An interrupt closes the connection that it waits for.
    }
    running.add(threads.submit(request));
  }

  @Override
  public void close() {
    threads.shutdownNow();
  }
}
