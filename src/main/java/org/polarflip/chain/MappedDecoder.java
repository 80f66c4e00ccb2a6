package org.polarflip.chain;

import org.jspecify.annotations.Nullable;
import org.polarflip.code.PolarCode;
import org.polarflip.code.PositionMap;
import org.polarflip.code.Scrambling;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.DecoderWrapper;
import org.polarflip.decode.GuardFinding;
import org.polarflip.decode.Job;
import org.polarflip.decode.Status;
import org.polarflip.decode.guard.IdlePatternCheck;

/**
 * Descrambles frames and undoes their position map, for an engine. The frames stay as they came. An
 * interleaver costs nothing here: the engine reads its input in the map's order.
 */
public final class MappedDecoder extends DecoderWrapper {
  /**
   * Copies of more values than this, 512 kB, would leave the cache before the engine reads them.
   */
  private static final int MAX_COPIED_VALUES = 128 * 1024;

  /** Enough frames for every lane of the widest vectors. */
  private static final int LEAST_BATCH = 64;

  private final Inner inner;
  private final int frameLength;
  private final @Nullable Scrambling scrambling;
  private final BlockReader reader;
  private final @Nullable IdlePatternCheck guard;

  /** Whether the engine can read a frame with no copy. */
  private final boolean direct;

  private final Job[] blocks;
  private final Job[] frames;
  private final boolean[] countsHold;

  MappedDecoder(
      PolarCode code,
      PositionMap map,
      @Nullable Scrambling scrambling,
      boolean guarded,
      Decoder inner) {
    this.scrambling = scrambling;
    frameLength = map.frameLength();
    reader = new BlockReader(code, map);
    boolean needless =
        scrambling != null && IdlePatternCheck.isNeedlessUnder(scrambling, frameLength);
    guard = guarded && !needless ? new IdlePatternCheck(code, map) : null;
    direct = scrambling == null && reader.onlyCopies() && frameLength == code.length();
    int most =
        direct ? Integer.MAX_VALUE : Math.max(LEAST_BATCH, MAX_COPIED_VALUES / code.length());
    blocks = new Job[Math.min(most, inner.preferredBatch())];
    for (int i = 0; i < blocks.length; i++) {
      blocks[i] = new Job().input(new float[direct ? 0 : code.length()], 0).tag(i);
    }
    frames = blocks.clone();
    countsHold = new boolean[blocks.length];
    this.inner = wrap(inner, block -> frames[block.tag()], this::takeResult);
  }

  @Override
  public int preferredBatch() {
    return blocks.length;
  }

  @Override
  protected void decodeFrames(Job[] jobs, int count) {
    for (int first = 0; first < count; first += blocks.length) {
      int used = Math.min(blocks.length, count - first);
      for (int i = 0; i < used; i++) {
        load(i, jobs[first + i]);
      }
      inner.decode(blocks, used);
    }
  }

  private void load(int index, Job frame) {
    frame.begin(frameLength);
    frames[index] = frame;
    Job block = blocks[index].takeRequests(frame);
    if (direct) {
      block.inputOf(frame);
    }
    countsHold[index] = direct || reader.read(frame, 0, scrambling, block.floats());
  }

  private void judge(IdlePatternCheck sentGuard, Job frame, Job block) {
    if (sentGuard.signsRuleOutIdle(frame, block.result().esN0())) {
      return;
    }
    GuardFinding finding = sentGuard.judge(frame, 0, block, scrambling);
    if (finding != GuardFinding.NONE) {
      frame.result().setFinding(finding);
    }
    if (finding.refuses()) {
      frame.result().reject();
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
    frame.result().setInputReport(nans, infinities, frame.result().looksLikeSignal());
  }

  private void takeResult(Job block) {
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
    supervisor().finished(frame);
  }
}
