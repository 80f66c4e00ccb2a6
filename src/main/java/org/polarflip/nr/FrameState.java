package org.polarflip.nr;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.polarflip.code.Bits;
import org.polarflip.code.PolarCode;
import org.polarflip.code.Scrambling;
import org.polarflip.decode.GuardFinding;
import org.polarflip.decode.Job;
import org.polarflip.decode.RescuedBy;
import org.polarflip.decode.Status;
import org.polarflip.signal.FrameStatistics;

/**
 * The progress of one frame through the rounds of a {@link ChainDecoder}. It is then reused for the
 * next frame. Each channel's subclass says which block comes next, and makes the payload of the
 * blocks that pass.
 */
abstract class FrameState {
  /** Stands for the frame while there is none. */
  private static final Job NO_FRAME = new Job();

  /** The moment ratio E[|x|]²/E[x²] that a signal has from an Es/N0 of about 6 dB. */
  private static final double CLEAN_SIGNAL_MOMENT_RATIO = 0.88;

  private final BlockTools tools;
  private final PolarCode code;
  private final int frameLength;
  private final int payloadBits;
  private final float[] codeBits;
  private final Job block;
  private final FrameStatistics statistics = new FrameStatistics();
  private Job frame = NO_FRAME;
  private int budget;
  private int spent;
  private boolean allFinite;
  private int lastBlockNumber;
  private @Nullable Scrambling lastScrambling;
  private boolean onlyZeroCodeWords;

  FrameState(NrScheme scheme, BlockTools tools) {
    this.tools = tools;
    code = scheme.code();
    frameLength = scheme.frameLength();
    payloadBits = scheme.payloadBits();
    codeBits = new float[code.length()];
    block = new Job().input(codeBits, 0);
  }

  /** Prepares for a new frame; it may refuse the frame's hints. */
  abstract void begin();

  /** Calls {@link #readBlock} for the frame's next block. */
  abstract void loadNextBlock();

  /** Takes the block's result, and calls {@link #finish} unless another block is to follow. */
  abstract void takeBlockResult(Status status);

  final void start(Job job, int attempts) {
    frame = job;
    budget = attempts;
    spent = 0;
    allFinite = true;
    block.takeRequests(job);
    begin();
  }

  final void blockFinished() {
    spent += block.extraAttempts();
    frame
        .result()
        .setErrorShare(Math.min(frame.result().errorShare(), block.result().errorShare()));
    allFinite &= block.nanValues() + block.infiniteValues() == 0;
    BlockGuard guard = tools.guard();
    if (guard == null || block.status() != Status.OK) {
      takeBlockResult(block.status());
      return;
    }
    GuardFinding finding = judge(guard);
    frame.result().setFinding(finding);
    takeBlockResult(finding.refuses() ? Status.REJECTED : Status.OK);
  }

  /**
   * A DC offset decodes to the all-zero code word, so a frame of only such blocks is refused. Under
   * a scrambling that word is like any other.
   */
  private GuardFinding judge(BlockGuard guard) {
    onlyZeroCodeWords = guard.isZeroCodeWord(block) && (lastBlockNumber == 0 || onlyZeroCodeWords);
    boolean endsFrame = (lastBlockNumber + 2) * guard.values() > frameLength;
    return onlyZeroCodeWords && endsFrame && lastScrambling == null
        ? GuardFinding.ZERO_WORD
        : guard.judge(frame, block, lastBlockNumber, lastScrambling, spent);
  }

  @SuppressWarnings("ReferenceEquality")
  final boolean busy() {
    return frame != NO_FRAME;
  }

  final Job frame() {
    return frame;
  }

  final Job block() {
    return block;
  }

  final int attemptsLeft() {
    return budget - spent;
  }

  /** The scrambling of the frame's block with this number; null for no seed. */
  final @Nullable Scrambling sequence(int seed, int blockNumber) {
    return tools.sequences().of(seed, blockNumber);
  }

  /** Takes a block's values out of the frame, and allows the block so many extra attempts. */
  final void readBlock(int blockNumber, @Nullable Scrambling scrambling, int attempts) {
    lastBlockNumber = blockNumber;
    lastScrambling = scrambling;
    allFinite &= tools.reader().read(frame, blockNumber, scrambling, codeBits);
    block.limits(attempts, frame.request().orderLimit());
    // A block that has no attempt still gets plain SC.
    block.request().askForList(attempts == 0 ? 0 : frame.request().listPaths(), attempts);
  }

  /** The payload of a block that has passed. */
  final byte[] blockPayload() {
    return block.result().payloadBuffer(code.payloadBits());
  }

  /** The frame's payload, all zeros. */
  final byte[] clearedPayload() {
    byte[] payload = frame.result().payloadBuffer(payloadBits);
    Arrays.fill(payload, 0, Bits.bytesFor(payloadBits), (byte) 0);
    return payload;
  }

  /** Adds the block's flips and fit to the frame's; a second block's positions follow from N. */
  final void addFit(int blockNumber, double esN0) {
    int before = blockNumber == 0 ? 0 : frame.result().flipCount();
    int count = block.result().flipCount();
    int[] from = block.result().flipBuffer(count);
    int[] to = frame.result().flipBuffer(before + count);
    for (int i = 0; i < count; i++) {
      to[before + i] = from[i] + blockNumber * codeBits.length;
    }
    int corrected = frame.correctedBits() + block.correctedBits();
    frame.result().setFit(block.inverted(), block.result().crcMask(), corrected, esN0);
    frame
        .result()
        .setErrorOdds(
            Math.max(frame.result().log2ErrorOdds(), block.result().log2ErrorOdds()),
            Math.min(frame.result().leadNats(), block.result().leadNats()));
    if (block.rescuedBy() != RescuedBy.NOTHING) {
      frame.result().setRescuedBy(block.rescuedBy());
    }
  }

  /** The Es/N0 of a block that has passed, as a ratio. */
  final double blockEsN0() {
    return block.result().esN0();
  }

  final void finish(Status status) {
    if (status == Status.OK && allFinite) {
      frame.result().setInputReport(0, 0, block.result().looksLikeSignal());
    } else {
      reportInput();
    }
    if (status != Status.OK) {
      frame.result().flipBuffer(0);
      frame.result().setFit(false, 0, 0, Double.NaN);
    }
    frame.result().finish(status, spent);
    frame = NO_FRAME;
  }

  /** The engine sees only sums of copies, which under the wrong scrambling look like noise. */
  private void reportInput() {
    statistics.measure(frame, 0, frameLength);
    boolean signal =
        statistics.momentRatio() > CLEAN_SIGNAL_MOMENT_RATIO || block.result().looksLikeSignal();
    frame.result().setInputReport(statistics.nans(), statistics.infinities(), signal);
  }
}
