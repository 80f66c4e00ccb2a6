package org.polarflip.decode.vector;

import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.polarflip.Internal;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.Engine;
import org.polarflip.decode.guard.Calibration;
import org.polarflip.decode.vector.QuickStartDecoder.Plans;

/**
 * The {@link VectorEngine} for a command that starts without a warm-up. It begins on the scalar
 * kernels, and switches to the vector kernels once the work ahead will repay compiling them. Both
 * give the same results. Vectors are many times faster, but only after Java has spent seconds on
 * compiling them, which a short job never wins back.
 *
 * <p>A command makes one, and uses it for all its decoders, which then switch together.
 * Thread-safe.
 */
@Internal
public final class QuickStartEngine implements Engine {
  /** SC with its flips has other kernels than a list has, so each switches by itself. */
  enum Work {
    FLIPS,
    LISTS
  }

  /** The CPU time that compiling the kernels costs, as measured on an AVX2 machine. Rounded. */
  static final long COMPILING_NANOS = 8_000_000_000L;

  /** For about this much CPU time the scalar kernels are still being compiled. A round figure. */
  static final long SCALAR_COLD_NANOS = 1_500_000_000L;

  /** Until then they run up to this many times slower than they will. A round figure too. */
  private static final int SCALAR_COLD_SLOWDOWN = 15;

  /** A job of unknown length is guessed to need twice as long again as it has taken so far. */
  private static final int UNKNOWN_REST_FACTOR = 2;

  private final AtomicLong flipNanos = new AtomicLong();
  private final AtomicLong listNanos = new AtomicLong();
  private final AtomicReference<@Nullable Runnable> warmUp = new AtomicReference<>();
  private volatile DoubleSupplier progress = () -> -1;
  private volatile boolean waitsForWarmUp;
  private volatile boolean scalarFlips = true;
  private volatile boolean scalarLists = true;

  @Override
  public Supplier<Decoder> plan(PolarCode code, DecoderSettings settings) {
    if (!VectorEngine.hasVectors() || !(scalarFlips || scalarLists)) {
      return VectorEngine.best().plan(code, settings);
    }
    Plans plans = new Plans(new Calibration(code, settings));
    return () -> new QuickStartDecoder(plans, this);
  }

  @Override
  public boolean servesListPasses() {
    return true;
  }

  @Override
  public String description() {
    return VectorEngine.best().description();
  }

  /** Takes the share of the job that is done, which is negative if it is not known. */
  public void followProgress(DoubleSupplier progress) {
    this.progress = progress;
  }

  /**
   * Spares real frames the wait for the compiler. When the switch is due, the task runs on a thread
   * of its own, and this engine stays scalar until it returns.
   *
   * @param decodeUntilCompiled decodes warm-up frames on {@link VectorEngine#best}
   */
  public void warmUpBeforeSwitching(Runnable decodeUntilCompiled) {
    warmUp.set(decodeUntilCompiled);
    waitsForWarmUp = true;
  }

  /** Begins that warm-up now, unless it has begun. */
  public void beginWarmUp() {
    Runnable decodeUntilCompiled = warmUp.getAndSet(null);
    if (decodeUntilCompiled == null) {
      return;
    }
    Thread thread = new Thread(() -> runAndSwitch(decodeUntilCompiled), "polarflip-warm-up");
    thread.setDaemon(true);
    thread.start();
  }

  private void runAndSwitch(Runnable decodeUntilCompiled) {
    try {
      decodeUntilCompiled.run();
    } finally {
      scalarFlips = false;
      scalarLists = false;
    }
  }

  boolean isScalar(Work work) {
    return work == Work.FLIPS ? scalarFlips : scalarLists;
  }

  /** Counts CPU time on the scalar kernels, and switches once the work ahead will repay it. */
  void addScalarTime(Work work, long nanos) {
    long total = (work == Work.FLIPS ? flipNanos : listNanos).addAndGet(nanos);
    int slowdown = total < SCALAR_COLD_NANOS ? SCALAR_COLD_SLOWDOWN : 1;
    if (nanosAhead(total) / slowdown < COMPILING_NANOS) {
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

  /** The estimate is never below the time spent, since frames that were read may still wait. */
  private double nanosAhead(long spentNanos) {
    double done = progress.getAsDouble();
    return spentNanos * (done > 0 ? Math.max(1, (1 - done) / done) : UNKNOWN_REST_FACTOR);
  }
}
