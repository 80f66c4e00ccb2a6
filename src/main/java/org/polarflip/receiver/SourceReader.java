package org.polarflip.receiver;

import java.io.IOException;
import org.polarflip.BadInputException;
import org.polarflip.frame.FrameIntake;
import org.polarflip.frame.SoftFrame;

/**
 * Polls the source, finds each frame's link and puts the frame into the queue. It counts and logs
 * whatever else the source reports. One thread at a time calls it.
 */
final class SourceReader implements FrameIntake {
  /**
   * After so many exceptions in a row the source itself is taken to be broken, and not its input. A
   * round figure.
   */
  private static final int MAX_FAULTS_IN_ROW = 1000;

  /** After so many, only every hundredth is logged, since a failing sender makes many. */
  private static final int LOGGED_DISCONNECTS = 100;

  private final FrameSource source;
  private final LinkTable links;
  private final FrameQueue queue;
  private final Counters counters;
  private final WarningLog warnings;
  private final StopRequest stopRequest;
  private boolean ended;
  private int faultsInRow;
  private long disconnects;

  /** Whether a disconnect has counted as a gap, so that the jump after it must not count again. */
  private boolean justDisconnected;

  SourceReader(
      FrameSource source,
      LinkTable links,
      FrameQueue queue,
      Counters counters,
      WarningLog warnings,
      StopRequest stopRequest) {
    this.source = source;
    this.links = links;
    this.queue = queue;
    this.counters = counters;
    this.warnings = warnings;
    this.stopRequest = stopRequest;
  }

  /**
   * Polls the source once. When the input has ended, failed or been stopped, it closes the queue
   * and returns false.
   */
  boolean step() {
    if (ended) {
      return false;
    }
    try {
      if (stopRequest.isStopping()) {
        ended = true;
        source.flush(this);
      } else if (queue.awaitRoomForMetadata()) {
        // A sender's metadata can be megabytes, so reading pauses while too much of it is held.
        ended = !poll();
      }
    } catch (IOException | RuntimeException | Error e) {
      ended = true;
      stopRequest.fail(e);
    }
    if (ended) {
      queue.close();
    }
    return !ended;
  }

  private boolean poll() throws IOException {
    try {
      boolean more = source.poll(this);
      faultsInRow = 0;
      return more;
    } catch (RuntimeException e) {
      // A receiver that may drop frames skips a bad message. One that must lose nothing stops.
      if (!queue.sheds() || e instanceof BadInputException || ++faultsInRow > MAX_FAULTS_IN_ROW) {
        throw e;
      }
      counters.add(Counter.MALFORMED_MESSAGES, 1);
      warnings.logFault(
          "source",
          "skipped a message: reading the input failed (" + e + "); more are only counted",
          e);
      return true;
    }
  }

  /** The source gives this frame away. It is copied like one that is only lent. */
  @Override
  public void frame(SoftFrame frame) {
    lend(frame);
  }

  /** The source will use this frame's array again, so the queue takes a copy. */
  @Override
  public void lend(SoftFrame frame) {
    justDisconnected = false;
    Link link;
    try {
      link = links.linkFor(frame);
    } catch (BadInputException e) {
      skip("link", String.valueOf(e.getMessage()));
      return;
    }
    try {
      link.checkLength(frame, link.scheme().frameLength());
    } catch (BadInputException e) {
      skip("length", String.valueOf(e.getMessage()));
      return;
    }
    queue.add(frame, link);
  }

  private void skip(String kind, String reason) {
    counters.add(Counter.FRAMES_SKIPPED, 1);
    warnings.logOnce("skipped " + kind, "skipped a frame: " + reason + "; more are only counted");
  }

  @Override
  public void malformed(String kind, String reason) {
    counters.add(Counter.MALFORMED_MESSAGES, 1);
    warnings.logOnce(
        "malformed " + kind, "skipped a message: " + reason + "; more are only counted");
  }

  @Override
  public void gap(long lostValues) {
    counters.add(Counter.GAP_VALUES, Math.max(0, lostValues));
    if (justDisconnected) {
      justDisconnected = false;
      return;
    }
    counters.add(Counter.GAPS, 1);
    warnings.logOnce("gap", "the sender's stream has a gap; more are only counted");
  }

  @Override
  public void connectionLost(String reason) {
    counters.add(Counter.GAPS, 1);
    justDisconnected = true;
    disconnects++;
    String text = reason + ", so frames may be missing; that counts as a gap";
    if (disconnects < LOGGED_DISCONNECTS) {
      warnings.log(text);
    } else if (disconnects % LOGGED_DISCONNECTS == 0) {
      warnings.log(text + " (" + disconnects + " cuts so far; only each hundredth is logged now)");
    }
  }

  @Override
  public void syncMissed(long frames) {
    counters.add(Counter.FRAMES_SYNC_MISSED, frames);
  }

  @Override
  public void notice(String kind, String text) {
    warnings.logOnce("notice " + kind, text);
  }

  @Override
  public void connected(boolean connected) {
    counters.connected(connected);
  }
}
