package org.polarflip.receiver;

import java.io.IOException;
import org.polarflip.BadInputException;
import org.polarflip.Internal;
import org.polarflip.frame.FrameIntake;
import org.polarflip.frame.SoftFrame;
import org.polarflip.receiver.stats.Counters;

/** Reads the source into the queue. One thread at a time calls it. */
@Internal
public final class SourceReader implements FrameIntake {
  /** A source that does nothing but throw is broken, and is not merely fed bad input. */
  private static final int MAX_FAULTS_IN_ROW = 1000;

  /** After so many, only each hundredth cut is logged: a sender that keeps failing makes many. */
  private static final int LOGGED_CUTS = 100;

  private final FrameSource source;
  private final LinkTable links;
  private final FrameQueue queue;
  private final Counters tally;
  private final WarningLog notices;
  private final StopRequest ending;
  private boolean ended;
  private int faultsInRow;
  private long cuts;
  private boolean justCut;

  SourceReader(
      FrameSource source,
      LinkTable links,
      FrameQueue queue,
      Counters tally,
      WarningLog notices,
      StopRequest ending) {
    this.source = source;
    this.links = links;
    this.queue = queue;
    this.tally = tally;
    this.notices = notices;
    this.ending = ending;
  }

  /** Polls once. When the input has ended, failed or been stopped, closes the queue instead. */
  boolean step() {
    if (ended) {
      return false;
    }
    try {
      if (ending.isStopping()) {
        ended = true;
        source.flush(this);
      } else if (queue.awaitRoomForMetadata()) {
        ended = !poll();
      }
    } catch (IOException | RuntimeException | Error e) {
      ended = true;
      ending.fail(e);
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
      if (!queue.sheds() || e instanceof BadInputException || ++faultsInRow > MAX_FAULTS_IN_ROW) {
        throw e;
      }
      tally.add(Counter.MALFORMED_MESSAGES, 1);
      notices.fault(
          "source",
          "skipped a message: reading the input failed (" + e + "); more are only counted",
          e);
      return true;
    }
  }

  @Override
  public void frame(SoftFrame frame) {
    lend(frame);
  }

  /** The queue takes a copy. */
  @Override
  public void lend(SoftFrame frame) {
    justCut = false;
    Link link;
    try {
      link = links.linkFor(frame);
    } catch (BadInputException e) {
      skip("link", String.valueOf(e.getMessage()));
      return;
    }
    int expected = link.scheme().frameLength();
    if (frame.length() == expected) {
      queue.add(frame, link);
    } else {
      skip("length", "it has " + frame.length() + " soft values, and its link needs " + expected);
    }
  }

  private void skip(String kind, String reason) {
    tally.add(Counter.FRAMES_SKIPPED, 1);
    notices.once("skipped " + kind, "skipped a frame: " + reason + "; more are only counted");
  }

  @Override
  public void malformed(String kind, String reason) {
    tally.add(Counter.MALFORMED_MESSAGES, 1);
    notices.once("malformed " + kind, "skipped a message: " + reason + "; more are only counted");
  }

  @Override
  public void gap(long lostValues) {
    tally.add(Counter.GAP_VALUES, Math.max(0, lostValues));
    if (justCut) {
      justCut = false;
      return;
    }
    tally.add(Counter.GAPS, 1);
    notices.once("gap", "the sender's stream has a gap; more are only counted");
  }

  @Override
  public void cut(String reason) {
    tally.add(Counter.GAPS, 1);
    justCut = true;
    cuts++;
    String text = reason + ", so frames may be missing; that counts as a gap";
    if (cuts < LOGGED_CUTS) {
      notices.tell(text);
    } else if (cuts % LOGGED_CUTS == 0) {
      notices.tell(text + " (" + cuts + " cuts so far; only each hundredth is logged now)");
    }
  }

  @Override
  public void notice(String kind, String text) {
    notices.once("notice " + kind, text);
  }

  @Override
  public void connected(boolean connected) {
    tally.connected(connected);
  }
}
