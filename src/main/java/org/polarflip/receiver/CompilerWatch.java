package org.polarflip.receiver;

import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Tells from outside how far the JIT has come with the work of a {@link WarmUp}. */
final class CompilerWatch {
  private static final long QUIET_NANOS = 400_000_000;

  /** A compilation counts only once it ends. While one drags on, so many bursts take far longer. */
  private static final int QUIET_BURSTS = 1500;

  private static final long QUIET_COMPILER_MILLIS = 10;

  /** Vector code makes an object of every vector until it is compiled: kilobytes for a frame. */
  private static final long COMPILED_BYTES_PER_FRAME = 1024;

  private final @Nullable CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
  private final int stretchFrames;
  private final LongSupplier allocated;
  private long compilerMillis;
  private long busyNanos = System.nanoTime();
  private int busyBursts;

  // The worker's own.
  private int frames;
  private long allocatedBytes;

  private volatile boolean kernelsAreCompiled;

  /**
   * Watches one run.
   *
   * @param stretchFrames so many in a row hold every kind of work
   * @param allocated as {@link Footprint#allocatedBytes}
   */
  CompilerWatch(int stretchFrames, LongSupplier allocated) {
    this.allocated = allocated;
    this.stretchFrames = stretchFrames;
  }

  /** The thread that decodes calls it after each batch. */
  void decoded(int count) {
    frames += count;
    if (frames >= stretchFrames) {
      long now = allocated.getAsLong();
      kernelsAreCompiled = now >= 0 && now - allocatedBytes < COMPILED_BYTES_PER_FRAME * frames;
      allocatedBytes = now;
      frames = 0;
    }
  }

  boolean kernelsAreCompiled() {
    return kernelsAreCompiled;
  }

  /** Whether the JIT has done next to nothing of late. That takes several times as long. */
  boolean isQuiet(int bursts) {
    long now = System.nanoTime();
    boolean timed = compiler != null && compiler.isCompilationTimeMonitoringSupported();
    long millis = compiler != null && timed ? compiler.getTotalCompilationTime() : 0;
    if (millis - compilerMillis > QUIET_COMPILER_MILLIS) {
      compilerMillis = millis;
      busyNanos = now;
      busyBursts = bursts;
    }
    return !timed || (now - busyNanos > QUIET_NANOS && bursts - busyBursts > QUIET_BURSTS);
  }
}
