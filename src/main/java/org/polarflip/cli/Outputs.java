package org.polarflip.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.polarflip.receiver.FrameResult;
import org.polarflip.receiver.FrameSink;
import org.polarflip.receiver.Statistics;

/** Several sinks as one, which owns them. Add them all before the run. */
final class Outputs implements FrameSink {
  private final List<FrameSink> sinks = new ArrayList<>();

  <T extends FrameSink> T add(T sink) {
    sinks.add(sink);
    return sink;
  }

  @Override
  public void accept(List<FrameResult> results) throws IOException {
    prepare(results).deliver();
  }

  @Override
  public Delivery prepare(List<FrameResult> results) throws IOException {
    List<Delivery> deliveries = new ArrayList<>(sinks.size());
    for (FrameSink sink : sinks) {
      deliveries.add(sink.prepare(results));
    }
    return () -> {
      for (Delivery delivery : deliveries) {
        delivery.deliver();
      }
    };
  }

  @Override
  public void statistics(Statistics statistics) throws IOException {
    for (FrameSink sink : sinks) {
      sink.statistics(statistics);
    }
  }

  @Override
  public void close() throws IOException {
    if (!sinks.isEmpty()) {
      FrameSink last = sinks.remove(sinks.size() - 1);
      try (last) {
        close();
      }
    }
  }
}
