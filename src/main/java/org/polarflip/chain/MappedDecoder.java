package org.polarflip.chain;

import org.jspecify.annotations.Nullable;
import org.polarflip.code.PolarCode;
import org.polarflip.code.PositionMap;
import org.polarflip.code.Scrambling;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.GuardFinding;
import org.polarflip.decode.Job;
import org.polarflip.decode.Status;
import org.polarflip.decode.Supervisor;
import org.polarflip.decode.guard.SentGuard;

/**
 * Descrambles frames and undoes their position map, for an engine. The frames stay as they came. An
 * interleaver costs nothing here: the engine reads its input in the map's order.
 */
final class MappedDecoder implements Decoder {
  /** More copies than this leave the cache before the engine has read them. */
  private static final int MAX_COPIED_VALUES = 128 * 1024;

  /** Enough frames for every lane of the widest vectors. */
  private static final int LEAST_BATCH = 64;

  private final Decoder inner;
  private final int frameLength;
  private final @Nullable Scrambling scrambling;
  private final BlockReader reader;
  private final @Nullable SentGuard guard;

  /** Whether the engine can read a frame where it lies. */
  private final boolean direct;

  private final Job[] blocks;
  private final Job[] frames;
  private final boolean[] countsHold;
  private final Supervisor relay = new Relay();
  private Supervisor supervisor = Supervisor.NONE;

  MappedDecoder(
      PolarCode code,
      PositionMap map,
      @Nullable Scrambling scrambling,
      boolean guarded,
      Decoder inner) {
    this.inner = inner;
    this.scrambling = scrambling;
    frameLength = map.frameLength();
    reader = new BlockReader(code, map);
    boolean needless = scrambling != null && SentGuard.isNeedlessUnder(scrambling, frameLength);
    guard = guarded && !needless ? new SentGuard(code, map) : null;
    direct = scrambling == null && reader.onlyCopies() && frameLength == code.length();
    int most =
        direct ? Integer.MAX_VALUE : Math.max(LEAST_BATCH, MAX_COPIED_VALUES / code.length());
    blocks = new Job[Math.min(most, inner.preferredBatch())];
    for (int i = 0; i < blocks.length; i++) {
      blocks[i] = new Job().input(new float[direct ? 0 : code.length()], 0).tag(i);
    }
    frames = blocks.clone();
    countsHold = new boolean[blocks.length];
  }

  @Override
  public int preferredBatch() {
    return blocks.length;
  }

  @Override
  public void decode(Job[] jobs, int count, Supervisor watching) {
    supervisor = watching;
    for (int first = 0; first < count; first += blocks.length) {
      int used = Math.min(blocks.length, count - first);
      for (int i = 0; i < used; i++) {
        load(i, jobs[first + i]);
      }
      inner.decode(blocks, used, relay);
    }
  }

  private void load(int index, Job frame) {
    frame.begin(frameLength);
    frames[index] = frame;
    Job block = blocks[index].takeRequests(frame);
    if (direct) {
      Readings.share(frame, block);
    }
    countsHold[index] = direct || reader.read(frame, 0, scrambling, block.floats());
  }

  private void judge(SentGuard sentGuard, Job frame, Job block) {
    if (sentGuard.clearsBySigns(frame, block.esN0())) {
      return;
    }
    GuardFinding finding = sentGuard.judge(frame, 0, block, scrambling);
    if (finding.refuses()) {
      Readings.reject(frame, finding);
    } else if (finding != GuardFinding.NONE) {
      frame.setFinding(finding);
    }
  }

  /** The engine sees sums of copies, in which a broken value may have gone. */
  private void countBrokenValues(Job frame) {
    int nans = 0;
    int infinities = 0;
    for (int i = 0; i < frameLength; i++) {
      nans += Float.isNaN(frame.value(i)) ? 1 : 0;
      infinities += Float.isInfinite(frame.value(i)) ? 1 : 0;
    }
    frame.setInputReport(nans, infinities, frame.looksLikeSignal());
  }

  /** Shows the caller's supervisor frames in place of blocks. */
  private final class Relay implements Supervisor {
    @Override
    public boolean mayContinue(Job block) {
      return supervisor.mayContinue(frames[block.tag()]);
    }

    @Override
    public void finished(Job block) {
      Job frame = frames[block.tag()];
      frame.takeResult(block);
      if (!countsHold[block.tag()]) {
        countBrokenValues(frame);
      }
      if (guard != null && block.status() == Status.OK) {
        judge(guard, frame, block);
      }
      // A frame that is kept would keep its whole message in memory.
      frames[block.tag()] = block;
      supervisor.finished(frame);
    }
  }
}
