package org.polarflip.io.zmq;

import org.jspecify.annotations.Nullable;
import org.polarflip.frame.FrameIntake;
import org.polarflip.frame.Framer;

/**
 * Follows the offsets in tag headers: gaps, restarts, and the vector length, which no header names.
 * Offsets count vectors, so it shows only in how far they move from one message to the next.
 */
final class TaggedStream {
  /** After so many steps that fit, one that does not is a jump and no reason to doubt. */
  private static final int CERTAIN = 2;

  private final Framer framer;
  private final boolean pinned;

  /** The values in an item that is no vector: two, if it is complex. */
  private final int single;

  private int vectorLength;
  private int confirmations;
  private boolean begun;
  private long lastOffset = -1;
  private int lastCount;
  private boolean rescaled;

  /** The first message, where it cannot be placed until the second tells the vector length. */
  private @Nullable StreamChunk held;

  /** With a vector length of 0, finds it out. */
  TaggedStream(Framer framer, int vectorLength, int single) {
    this.framer = framer;
    this.pinned = vectorLength > 0;
    this.single = single;
    this.vectorLength = Math.max(1, vectorLength) * single;
  }

  /** The next message comes from a new connection. */
  void reconnected(FrameIntake intake) {
    release(intake);
    lastOffset = -1;
    confirmations = 0;
  }

  /** Another kind of input has moved the framer, so the next message starts afresh. */
  void interrupted(FrameIntake intake) {
    reconnected(intake);
    begun = false;
  }

  void accept(StreamChunk chunk, FrameIntake intake) {
    if (chunk.count() == 0) {
      return;
    }
    if (!pinned) {
      learn(chunk, intake);
    }
    release(intake);
    boolean stuck = chunk.offset() == 0 && lastOffset == 0;
    lastOffset = chunk.offset();
    lastCount = chunk.count();
    if (stuck) {
      intake.notice("offset-zero", "the sender writes offset 0 each time, so gaps will not show");
      chunk.pushTo(framer, vectorLength, intake);
    } else if (!begun && !pinned && dependsOnVectorLength(chunk)) {
      vectorLength = guess(chunk);
      held = chunk.copy();
    } else {
      place(chunk, intake);
    }
  }

  /** Stops waiting for a second message, and goes by the first one's looks. */
  void release(FrameIntake intake) {
    StreamChunk first = held;
    if (first != null) {
      held = null;
      place(first, intake);
    }
  }

  private static boolean dependsOnVectorLength(StreamChunk chunk) {
    return chunk.offset() != 0 || chunk.tags().stream().anyMatch(tag -> tag.item() != 0);
  }

  /**
   * A frame in each vector, if the message and its tags allow that and speak against single values.
   */
  private int guess(StreamChunk chunk) {
    int length = framer.inputLength();
    int frames = chunk.count() / length;
    boolean vectors =
        chunk.count() % length == 0
            && chunk.tags().stream().allMatch(tag -> tag.item() < frames)
            && (chunk.offset() == 0 || chunk.offset() * single % length != 0);
    boolean symbols =
        framer.partsChosen()
            && chunk.tags().stream().allMatch(tag -> tag.item() < chunk.count() / 2);
    return vectors ? length : symbols ? 2 : single;
  }

  private void learn(StreamChunk chunk, FrameIntake intake) {
    int before = vectorLength;
    long step = lastOffset < 0 ? 0 : chunk.offset() - lastOffset;
    if (step > 0 && step <= lastCount && lastCount % (step * single) == 0) {
      int ratio = (int) (lastCount / step);
      if (ratio == vectorLength) {
        confirmations = Math.min(CERTAIN, confirmations + 1);
      } else if (confirmations == 0 || (confirmations < CERTAIN && ratio > vectorLength)) {
        // A gap makes the ratio too small, never too large.
        vectorLength = ratio;
        confirmations = 1;
      }
    }
    if (chunk.count() % vectorLength != 0) {
      vectorLength = single;
      confirmations = 0;
    }
    rescaled |= vectorLength != before;
    if (vectorLength > single && confirmations == 1) {
      intake.notice(
          "vector-length",
          "the sender's items are vectors of " + vectorLength / single + " values");
    }
  }

  private void place(StreamChunk chunk, FrameIntake intake) {
    long start = chunk.firstValue(vectorLength);
    long jump = start - framer.position();
    if (!begun || jump < 0 || (jump > 0 && rescaled)) {
      framer.restart(start, intake);
    } else if (jump > 0) {
      framer.gap(jump, intake);
    }
    begun = true;
    rescaled = false;
    chunk.pushTo(framer, vectorLength, intake);
  }
}
