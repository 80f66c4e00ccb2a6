package org.polarflip.tool.bench;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.polarflip.frame.SoftFrame;

/**
 * Frames on a timetable. A frame's planned time follows from its number alone, so a stall anywhere
 * shows in the latency of every frame that it held up.
 */
public final class Traffic {
  /** The most frames that one step hands over, when it is behind the timetable. */
  private static final int MAX_BURST = 64;

  /** A step waits no longer than this, so that its caller can notice a stop. */
  private static final long LONGEST_WAIT_NANOS = 50_000_000;

  /** So many frames a second for so long; at an infinite rate, as fast as they are taken. */
  public record Phase(TestSignal signal, double framesPerSecond, Duration duration) {
    boolean paced() {
      return Double.isFinite(framesPerSecond);
    }

    long frames() {
      return paced()
          ? Math.max(1, Math.round(framesPerSecond * duration.toNanos() / 1e9))
          : Long.MAX_VALUE;
    }
  }

  private final List<Phase> phases;
  private volatile long startNanos;
  private long sent;

  /** Only the last phase may be unpaced. */
  public Traffic(List<Phase> phases) {
    this.phases = List.copyOf(phases);
  }

  /** Hands over the frames that are due, or waits a little for the next; false at the end. */
  boolean step(Consumer<SoftFrame> out) {
    long now = System.nanoTime();
    if (sent == 0) {
      startNanos = now;
    }
    for (int burst = 0; burst < MAX_BURST; burst++) {
      int index = phaseOf(sent);
      if (index == phases.size() || (!phases.get(index).paced() && now - startOf(index + 1) >= 0)) {
        return false;
      }
      long wait = plannedNanos(sent) - now;
      if (wait > 0) {
        if (burst == 0) {
          LockSupport.parkNanos(Math.min(wait, LONGEST_WAIT_NANOS));
        }
        break;
      }
      out.accept(new SoftFrame(phases.get(index).signal().frame(sent++)));
    }
    return true;
  }

  int phaseCount() {
    return phases.size();
  }

  /** The index of a frame's phase; past the last frame, their count. */
  int phaseOf(long frame) {
    long left = frame;
    int index = 0;
    for (; index < phases.size() && left >= phases.get(index).frames(); index++) {
      left -= phases.get(index).frames();
    }
    return index;
  }

  long plannedNanos(long frame) {
    int index = phaseOf(frame);
    long within = frame;
    for (int i = 0; i < index; i++) {
      within -= phases.get(i).frames();
    }
    return startOf(index) + (long) (1e9 * within / phases.get(index).framesPerSecond());
  }

  long startOf(int phase) {
    long start = startNanos;
    for (int i = 0; i < phase; i++) {
      start += phases.get(i).duration().toNanos();
    }
    return start;
  }

  byte[] payload(long frame) {
    return phases.get(phaseOf(frame)).signal().payload(frame);
  }
}
