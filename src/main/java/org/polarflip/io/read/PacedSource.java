package org.polarflip.io.read;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.DoubleSupplier;
import java.util.function.ToDoubleFunction;
import org.polarflip.frame.FrameIntake;
import org.polarflip.frame.FrameScratch;
import org.polarflip.frame.SoftFrame;
import org.polarflip.receiver.FrameSource;
import org.polarflip.util.Pacer;

/** Holds a source's frames back until they are due. At a stop, those not yet due stay unread. */
public final class PacedSource implements FrameSource {
  private record Timed(SoftFrame frame, double seconds) {}

  private final FrameSource source;
  private final Pacer pacer;
  private final ToDoubleFunction<SoftFrame> secondsSincePrevious;
  private final Deque<Timed> waiting = new ArrayDeque<>();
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
      pacer.sleepTowards(waiting.element().seconds());
    }
    while (!waiting.isEmpty() && pacer.due(waiting.element().seconds())) {
      intake.frame(waiting.remove().frame());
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
      waiting.add(new Timed(new FrameScratch().copyOf(frame), seconds));
    }
  }
}
