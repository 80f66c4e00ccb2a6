package org.polarflip.io.zmq;

import org.jspecify.annotations.Nullable;
import org.polarflip.frame.FrameIntake;
import org.polarflip.frame.Framer;

/**
 * Follows the offsets in the tag headers of a stream, to detect gaps and restarts. It also finds
 * the sender's vector length, which no header gives: offsets count vectors, so the length shows in
 * how far the offset moves from one message to the next.
 */
final class TaggedStream {
  /**
   * Once so many messages have confirmed the vector length, an offset that does not fit it is taken
   * for a gap. A guess.
   */
  private static final int ENOUGH_CONFIRMATIONS = 2;

  private final Framer framer;
  private final boolean lengthIsGiven;

  /** The values in one sample: two if it is complex, and otherwise one. */
  private final int valuesPerSample;

  private int vectorLength;
  private int confirmations;
  private boolean begun;
  private long lastOffset = -1;
  private int lastCount;
  private boolean lengthChanged;

  /**
   * The first message, if its place in the stream is unknown until the second shows the vector
   * length.
   */
  private @Nullable StreamChunk held;

  /** With a vector length of 0, finds it out. */
  TaggedStream(Framer framer, int vectorLength, int valuesPerSample) {
    this.framer = framer;
    this.lengthIsGiven = vectorLength > 0;
    this.valuesPerSample = valuesPerSample;
    this.vectorLength = Math.max(1, vectorLength) * valuesPerSample;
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
    if (!lengthIsGiven) {
      updateVectorLength(chunk, intake);
    }
    release(intake);
    boolean stuck = chunk.offset() == 0 && lastOffset == 0;
    lastOffset = chunk.offset();
    lastCount = chunk.count();
    if (stuck) {
      intake.notice("offset-zero", "the sender writes offset 0 each time, so gaps will not show");
      chunk.pushTo(framer, vectorLength, intake);
    } else if (!begun && !lengthIsGiven && dependsOnVectorLength(chunk)) {
      vectorLength = guessVectorLength(chunk);
      held = chunk.copy();
    } else {
      place(chunk, intake);
    }
  }

  /** Stops waiting for a second message, and places the first by the guessed vector length. */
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
   * Guesses a frame in each vector, if the message and its tags allow that and speak against single
   * samples. Otherwise it guesses single samples.
   */
  private int guessVectorLength(StreamChunk chunk) {
    int length = framer.inputLength();
    int frames = chunk.count() / length;
    boolean vectors =
        chunk.count() % length == 0
            && chunk.tags().stream().allMatch(tag -> tag.item() < frames)
            && (chunk.offset() == 0 || chunk.offset() * valuesPerSample % length != 0);
    boolean symbols =
        framer.partsChosen()
            && chunk.tags().stream().allMatch(tag -> tag.item() < chunk.count() / 2);
    return vectors ? length : symbols ? 2 : valuesPerSample;
  }

  private void updateVectorLength(StreamChunk chunk, FrameIntake intake) {
    int before = vectorLength;
    long step = lastOffset < 0 ? 0 : chunk.offset() - lastOffset;
    if (step > 0 && step <= lastCount && lastCount % (step * valuesPerSample) == 0) {
      int ratio = (int) (lastCount / step);
      if (ratio == vectorLength) {
        confirmations = Math.min(ENOUGH_CONFIRMATIONS, confirmations + 1);
      } else if (confirmations == 0
          || (confirmations < ENOUGH_CONFIRMATIONS && ratio > vectorLength)) {
        // A gap makes the ratio too small, never too large.
        vectorLength = ratio;
        confirmations = 1;
      }
    }
    if (chunk.count() % vectorLength != 0) {
      vectorLength = valuesPerSample;
      confirmations = 0;
    }
    lengthChanged |= vectorLength != before;
    if (vectorLength > valuesPerSample && confirmations == 1) {
      intake.notice(
          "vector-length",
          "the sender's items are vectors of " + vectorLength / valuesPerSample + " values");
    }
  }

  private void place(StreamChunk chunk, FrameIntake intake) {
    long start = chunk.firstValue(vectorLength);
    long jump = start - framer.position();
    if (!begun || jump < 0 || (jump > 0 && lengthChanged)) {
      framer.restart(start, intake);
    } else if (jump > 0) {
      framer.gap(jump, intake);
    }
    begun = true;
    lengthChanged = false;
    chunk.pushTo(framer, vectorLength, intake);
  }
}
