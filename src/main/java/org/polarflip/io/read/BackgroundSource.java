package org.polarflip.io.read;

import java.io.IOException;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.polarflip.frame.FrameIntake;
import org.polarflip.frame.SoftFrame;
import org.polarflip.receiver.FrameSource;

/** Polls a source that may block for good, such as a pipe, on a thread of its own. */
public final class BackgroundSource implements FrameSource {
  /** How many frames and notices the reading thread may be ahead. A round figure. */
  private static final int WAITING_CALLS = 128;

  @SuppressWarnings("UnnecessaryLambda") // It is recognised by its identity.
  private static final Consumer<FrameIntake> END = intake -> {};

  private final BlockingQueue<Consumer<FrameIntake>> calls =
      new ArrayBlockingQueue<>(WAITING_CALLS);
  private final Thread thread;
  private volatile boolean closed;
  private volatile @Nullable Throwable failure;

  BackgroundSource(FrameSource source) {
    thread = new Thread(() -> run(source), "polarflip-pipe");
    thread.setDaemon(true);
  }

  private void run(FrameSource source) {
    FrameIntake relay = new Relay();
    try (source) {
      boolean more = true;
      while (more && !closed) {
        more = source.poll(relay);
      }
    } catch (IOException | RuntimeException | Error e) {
      failure = e;
    }
    put(END);
  }

  private void put(Consumer<FrameIntake> call) {
    try {
      boolean taken = false;
      while (!taken && !closed) {
        taken = calls.offer(call, 100, TimeUnit.MILLISECONDS);
      }
    } catch (InterruptedException e) {
      closed = true;
    }
  }

  @Override
  @SuppressWarnings("ReferenceEquality")
  public boolean poll(FrameIntake intake) throws IOException {
    if (thread.getState() == Thread.State.NEW) {
      thread.start();
    }
    try {
      Consumer<FrameIntake> call = calls.poll(100, TimeUnit.MILLISECONDS);
      for (int left = WAITING_CALLS; call != null; call = --left > 0 ? calls.poll() : null) {
        if (call == END) {
          rethrow();
          return false;
        }
        call.accept(intake);
      }
      return true;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }

  private void rethrow() throws IOException {
    Throwable cause = failure;
    if (cause instanceof IOException e) {
      throw e;
    }
    if (cause instanceof RuntimeException e) {
      throw e;
    }
    if (cause instanceof Error e) {
      throw e;
    }
  }

  @Override
  public void flush(FrameIntake intake) {
    for (int left = calls.size(); left > 0; left--) {
      calls.remove().accept(intake);
    }
  }

  @Override
  public void close() {
    closed = true;
  }

  private final class Relay implements FrameIntake {
    @Override
    public void frame(SoftFrame frame) {
      put(intake -> intake.frame(frame));
    }

    @Override
    public void malformed(String kind, String reason) {
      put(intake -> intake.malformed(kind, reason));
    }

    @Override
    public void gap(long lostValues) {
      put(intake -> intake.gap(lostValues));
    }

    @Override
    public void syncMissed(long frames) {
      put(intake -> intake.syncMissed(frames));
    }

    @Override
    public void notice(String kind, String text) {
      put(intake -> intake.notice(kind, text));
    }
  }
}
