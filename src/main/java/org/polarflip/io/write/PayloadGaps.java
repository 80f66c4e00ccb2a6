package org.polarflip.io.write;

import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.polarflip.io.format.ResultFormats;
import org.polarflip.receiver.FrameResult;
import org.polarflip.receiver.FrameSink;
import org.polarflip.receiver.Statistics;

/**
 * Deals with the frames that are missing from a file of bare payloads, which cannot itself show a
 * gap. It warns of them, and with {@code --keep-places} writes zeros in their place.
 */
public final class PayloadGaps {
  /** The most missing frames that one write fills in, which bounds its array. */
  private static final int PLACES_PER_WRITE = 256;

  private final MissingFrames missing;
  private final int placeBytes;

  /** While this is not 0, {@link #bytes} gives zeros for so many frames in place of any payload. */
  private int placesToFill;

  /**
   * For one run.
   *
   * @param marked whether a sync word or a tag finds the frames
   * @param placeBytes the zeros to write for a missing frame; 0 only warns of it
   */
  public PayloadGaps(int frameLength, boolean marked, int placeBytes) {
    missing = new MissingFrames(frameLength, marked);
    this.placeBytes = placeBytes;
  }

  /** The format to give the file's sink, which {@link #watching} then wraps. */
  public byte[] bytes(List<FrameResult> results) {
    return placesToFill == 0
        ? ResultFormats.payloads(results)
        : new byte[placesToFill * placeBytes];
  }

  /** Wraps the file's sink, and closes it in the end. */
  public FrameSink watching(FrameSink file, Consumer<String> log) {
    return new Watcher(file, log);
  }

  private final class Watcher implements FrameSink {
    private final FrameSink file;
    private final Consumer<String> log;
    private final boolean fills = placeBytes > 0;
    private long total;

    /**
     * A sink writes only when it is given a result, so one is kept for the zeros at the file's end.
     */
    private @Nullable FrameResult latest;

    Watcher(FrameSink file, Consumer<String> log) {
      this.file = file;
      this.log = log;
    }

    @Override
    public void accept(List<FrameResult> results) throws IOException {
      int written = 0;
      for (int i = 0; i < results.size(); i++) {
        FrameResult result = results.get(i);
        long count = missing.before(result);
        if (count == 0) {
          continue;
        }
        if (total == 0) {
          warnOfFirst(result);
        }
        total += count;
        if (fills) {
          if (written < i) {
            file.accept(results.subList(written, i));
          }
          written = i;
          fill(count, result);
        }
      }
      file.accept(written == 0 ? results : results.subList(written, results.size()));
      latest = fills ? results.get(results.size() - 1) : null;
    }

    private void warnOfFirst(FrameResult next) {
      log.accept(
          "warning: frames are missing before frame %d, so --write-payloads %s"
              .formatted(
                  next.sequence(),
                  fills
                      ? "has zeros there"
                      : "closes up there; --keep-places would write zeros in their place"));
    }

    private void fill(long places, FrameResult any) throws IOException {
      for (long left = places; left > 0; left -= PLACES_PER_WRITE) {
        placesToFill = (int) Math.min(left, PLACES_PER_WRITE);
        file.accept(List.of(any));
      }
      placesToFill = 0;
    }

    @Override
    public void statistics(Statistics statistics) throws IOException {
      if (statistics.isFinal()) {
        total += missing.atEnd();
        if (latest != null) {
          fill(missing.atEnd(), latest);
        }
        if (total > 0) {
          log.accept(
              "warning: --write-payloads %s %d %s"
                  .formatted(
                      fills ? "has zeros in place of" : "lacks",
                      total,
                      total == 1 ? "frame" : "frames"));
        }
      }
      file.statistics(statistics);
    }

    @Override
    public void close() throws IOException {
      file.close();
    }
  }
}
