package org.polarflip.receiver;

import java.io.IOException;
import org.polarflip.BadInputException;
import org.polarflip.frame.FrameIntake;
import org.polarflip.frame.SoftFrame;

/** Reads the source into the queue. One thread at a time calls it. */
final class Intake implements FrameIntake {
  /** A source that does nothing but throw is broken, and is not merely fed bad input. */
  private static final int MAX_FAULTS_IN_ROW = 1000;

  private final Pool pool;
  private final FrameSource source;
  private final LinkTable links;
  private boolean ended;
  private int faultsInRow;

  Intake(Pool pool, FrameSource source, LinkTable links) {
    this.pool = pool;
    this.source = source;
    this.links = links;
  }

  /** Polls once. When the input has ended, failed or been stopped, closes the queue instead. */
  boolean step() {
    if (ended) {
      return false;
    }
    try {
      if (pool.ending().isStopping()) {
        ended = true;
        source.flush(this);
      } else {
        ended = !poll();
      }
    } catch (IOException | RuntimeException | Error e) {
      ended = true;
      pool.ending().fail(e);
    }
    if (ended) {
      pool.backlog().close();
    }
    return !ended;
  }

  private boolean poll() throws IOException {
    try {
      boolean more = source.poll(this);
      faultsInRow = 0;
      return more;
    } catch (RuntimeException e) {
      boolean live = pool.overload() == Overload.SHED;
      if (!live || e instanceof BadInputException || ++faultsInRow > MAX_FAULTS_IN_ROW) {
        throw e;
      }
      malformed(e.getClass().getName(), "reading the input failed (" + e + ")");
      return true;
    }
  }

  @Override
  public void frame(SoftFrame frame) {
    Link link;
    try {
      link = pool.tuning().apply(links.linkFor(frame));
    } catch (BadInputException e) {
      skip("link", String.valueOf(e.getMessage()));
      return;
    }
    int expected = link.scheme().frameLength();
    if (frame.length() == expected) {
      pool.backlog().add(frame, link, pool.clock().getAsLong());
    } else {
      skip("length", "it has " + frame.length() + " soft values, and its link needs " + expected);
    }
  }

  private void skip(String kind, String reason) {
    pool.tally().add(Counter.FRAMES_SKIPPED, 1);
    pool.notices()
        .once("skipped " + kind, "skipped a frame: " + reason + "; more are only counted");
  }

  @Override
  public void malformed(String kind, String reason) {
    pool.tally().add(Counter.MALFORMED_MESSAGES, 1);
    pool.notices()
        .once("malformed " + kind, "skipped a message: " + reason + "; more are only counted");
  }

  @Override
  public void gap(long lostValues) {
    pool.tally().add(Counter.GAPS, 1);
    pool.tally().add(Counter.GAP_VALUES, Math.max(0, lostValues));
    pool.notices().once("gap", "the sender's stream has a gap; more are only counted");
  }

  @Override
  public void notice(String kind, String text) {
    pool.notices().once("notice " + kind, text);
  }

  @Override
  public void connected(boolean connected) {
    pool.tally().connected(connected);
  }
}
