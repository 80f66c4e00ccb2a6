package org.polarflip.cli.receive;

import java.util.List;
import java.util.Locale;
import java.util.function.DoubleSupplier;
import org.polarflip.cli.process.Console;
import org.polarflip.decode.Status;
import org.polarflip.receiver.Counter;
import org.polarflip.receiver.FrameResult;
import org.polarflip.receiver.FrameSink;
import org.polarflip.receiver.Receiver;
import org.polarflip.receiver.Statistics;

/** Keeps a terminal's status line up to date, with a bar if the input's size is known. */
public final class Progress implements FrameSink {
  private static final int BAR_WIDTH = 20;
  private static final long REDRAW_NANOS = 100_000_000;

  private final Console console;
  private final Receiver receiver;
  private final DoubleSupplier share;
  private long drawnNanos = System.nanoTime();

  /** The share of the input that has been read is negative where it is not known. */
  Progress(Console console, Receiver receiver, DoubleSupplier share) {
    this.console = console;
    this.receiver = receiver;
    this.share = share;
  }

  @Override
  public void accept(List<FrameResult> results) {
    if (System.nanoTime() - drawnNanos > REDRAW_NANOS) {
      statistics(receiver.statistics());
    }
  }

  @Override
  public void statistics(Statistics statistics) {
    drawnNanos = System.nanoTime();
    if (statistics.isFinal()) {
      console.clearStatus();
    } else {
      console.showStatus(line(statistics, share.getAsDouble()));
    }
  }

  private static String line(Statistics statistics, double share) {
    String counts =
        String.format(
            Locale.ROOT,
            "%,d frames, %,d ok, %,d rescued",
            statistics.count(Counter.FRAMES_IN) - statistics.pending(),
            statistics.count(Status.OK),
            statistics.count(Counter.FRAMES_RESCUED));
    if (!(share >= 0)) {
      return switch (statistics.input()) {
        case WAITING -> counts + "; no sender yet";
        case LOST -> counts + "; the sender is gone";
        case CONNECTED, UNKNOWN -> counts;
      };
    }
    double done = Math.min(1, share);
    int filled = (int) (done * BAR_WIDTH);
    String bar = "#".repeat(filled) + "-".repeat(BAR_WIDTH - filled);
    return String.format(Locale.ROOT, "[%s] %3d%%  %s", bar, (int) (100 * done), counts);
  }

  @Override
  public void close() {
    console.clearStatus();
  }
}
