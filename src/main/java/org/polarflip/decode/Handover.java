package org.polarflip.decode;

import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;
import org.polarflip.Internal;

/**
 * Decides when the vector kernels take over from their scalar twins. Both give the same results.
 * Vectors are many times quicker, but only after Java has spent seconds on compiling them, which a
 * short job never wins back. A receiver that warms up before it takes frames has no use for this,
 * and calls {@link #complete} first. Thread-safe.
 */
@Internal
public final class Handover {
  /** Each has kernels of its own, which are compiled when they are worth it. */
  public enum Work {
    FLIPS,
    LISTS
  }

  /** Compiled code belongs to the whole JVM. Only the command line starts in scalar code. */
  public static final Handover PROCESS = new Handover();

  /** About the CPU time that is lost until the kernels of one kind are compiled. */
  static final long COMPILING_NANOS = 8_000_000_000L;

  /** For so long the scalar code is itself being compiled. */
  static final long SETTLING_NANOS = 1_500_000_000L;

  /** Until then it runs up to this many times slower than it will. */
  private static final int COLD_SLOWDOWN = 15;

  private final AtomicLong flipNanos = new AtomicLong();
  private final AtomicLong listNanos = new AtomicLong();
  private final AtomicReference<@Nullable Runnable> warmUp = new AtomicReference<>();
  private final InheritableThreadLocal<Boolean> inWarmUp = new InheritableThreadLocal<>();
  private volatile DoubleSupplier progress = () -> -1;
  private volatile boolean waitsForWarmUp;
  private volatile boolean scalarFlips;
  private volatile boolean scalarLists;

  /** Has the decoders that are planned from now on begin in scalar code. */
  public void startScalar() {
    scalarFlips = true;
    scalarLists = true;
  }

  /** Hands all work to the vectors now. */
  public void complete() {
    scalarFlips = false;
    scalarLists = false;
  }

  public boolean isPending() {
    return scalarFlips || scalarLists;
  }

  /** Takes the share of the job that is done, or a negative number if that is not known. */
  public void follow(DoubleSupplier progress) {
    this.progress = progress;
  }

  /**
   * Spares real frames the wait for the compiler. When the vectors are due, this runs on a thread
   * of its own, and gets them alone until it returns. So do the threads that it starts.
   */
  public void warmUpFirst(Runnable decodeUntilCompiled) {
    warmUp.set(decodeUntilCompiled);
    waitsForWarmUp = true;
  }

  /** Begins that warm-up, unless it has begun. */
  public void beginWarmUp() {
    Runnable decodeUntilCompiled = warmUp.getAndSet(null);
    if (decodeUntilCompiled == null) {
      return;
    }
    Thread thread = new Thread(() -> runWarmUp(decodeUntilCompiled), "polarflip-warm-up");
    thread.setDaemon(true);
    thread.start();
  }

  private void runWarmUp(Runnable decodeUntilCompiled) {
    inWarmUp.set(true);
    try {
      decodeUntilCompiled.run();
    } finally {
      complete();
    }
  }

  /** Whether the calling thread is to do this work in scalar code. */
  public boolean isScalar(Work work) {
    return (work == Work.FLIPS ? scalarFlips : scalarLists) && inWarmUp.get() == null;
  }

  /** Counts CPU time in scalar code, and calls for vectors once the work ahead will repay them. */
  public void spent(Work work, long nanos) {
    long total = (work == Work.FLIPS ? flipNanos : listNanos).addAndGet(nanos);
    if (nanosAhead(total) / (total < SETTLING_NANOS ? COLD_SLOWDOWN : 1) < COMPILING_NANOS) {
      return;
    }
    if (waitsForWarmUp) {
      beginWarmUp();
    } else if (work == Work.FLIPS) {
      scalarFlips = false;
    } else {
      scalarLists = false;
    }
  }

  /** At least as long again, as frames that are read may be far from done; more for a stream. */
  private double nanosAhead(long spentNanos) {
    double done = progress.getAsDouble();
    return spentNanos * (done > 0 ? Math.max(1, (1 - done) / done) : 2);
  }
}
