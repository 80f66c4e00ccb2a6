package org.polarflip.file;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.DoubleSupplier;
import java.util.function.ToDoubleFunction;
import org.polarflip.frame.FrameIntake;
import org.polarflip.frame.FrameScratch;
import org.polarflip.frame.SoftFrame;
import org.polarflip.receiver.FrameSource;

/** Holds a source's frames back until they are due. At a stop, those not yet due stay unread. */
final class PacedSource implements FrameSource {
  private static final int MAX_SPARES = 128;

  private static final class Timed {
    final FrameScratch copy = new FrameScratch();
    double seconds;
  }

  private final FrameSource source;
  private final Pacer pacer;
  private final ToDoubleFunction<SoftFrame> secondsSincePrevious;
  private final Deque<Timed> waiting = new ArrayDeque<>();
  private final Deque<Timed> spares = new ArrayDeque<>();
  private double seconds = Double.NaN;
  private boolean more = true;

  PacedSource(FrameSource source, Pacer pacer, ToDoubleFunction<SoftFrame> secondsSincePrevious) {
    this.source = source;
    this.pacer = pacer;
    this.secondsSincePrevious = secondsSincePrevious;
  }

  /** Spaces frames as they lay in their stream, or else back to back. */
  static ToDoubleFunction<SoftFrame> atSampleRate(DoubleSupplier valuesPerSecond) {
    long[] previous = {0};
    return frame -> {
      long step = frame.streamOffset() - previous[0];
      previous[0] = frame.streamOffset();
      return (step > 0 ? step : frame.length()) / valuesPerSecond.getAsDouble();
    };
  }

  @Override
  public boolean poll(FrameIntake intake) throws IOException {
    if (waiting.isEmpty()) {
      more = more && source.poll(new Holder(intake));
    } else {
      pacer.approach(waiting.element().seconds);
    }
    while (!waiting.isEmpty() && pacer.due(waiting.element().seconds)) {
      Timed due = waiting.remove();
      intake.lend(due.copy.frame());
      due.copy.clear();
      if (spares.size() < MAX_SPARES && due.copy.isSmall()) {
        spares.add(due);
      }
    }
    return more || !waiting.isEmpty();
  }

  @Override
  public void close() throws IOException {
    source.close();
  }

  private final class Holder extends ForwardingIntake {
    Holder(FrameIntake intake) {
      super(intake);
    }

    @Override
    public void lend(SoftFrame frame) {
      double step = secondsSincePrevious.applyAsDouble(frame);
      seconds = Double.isNaN(seconds) ? 0 : seconds + step;
      Timed timed = spares.isEmpty() ? new Timed() : spares.remove();
      timed.copy.copyOf(frame);
      timed.seconds = seconds;
      waiting.add(timed);
    }
  }
}
