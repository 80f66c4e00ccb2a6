package org.polarflip.frame;

import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.polarflip.Internal;

/**
 * Turns a stream of soft values into frames. The frames depend on the values, tags and breaks
 * alone, not on how the values are grouped into calls. Not thread-safe.
 */
@Internal
public final class Framer {
  /**
   * What another framer needs to go on from the middle of a stream.
   *
   * @param state for {@link #resume(Map)}; it has the types of a frame's metadata
   * @param values the newest values, which are then to be pushed again
   */
  @SuppressWarnings("ArrayRecordComponent")
  public record Handover(Map<String, Object> state, float[] values) {}

  private final int frameLength;
  private final Finder finder;
  private final Window window = new Window();
  private final byte[] splitValue = new byte[Double.BYTES];
  private int splitBytes;
  private boolean started;
  private boolean tagsDropped;
  private @Nullable InputTap tap;

  private Framer(int frameLength, Finder finder) {
    this.frameLength = frameLength;
    this.finder = finder;
  }

  /** Cuts a frame every {@code frameLength} values, from index 0. */
  public static Framer backToBack(int frameLength) {
    return new Framer(frameLength, new BackToBack(frameLength));
  }

  /** Cuts back to back, and moves the boundary when frames pass their CRC only elsewhere. */
  public static Framer searching(FrameTester tester) {
    return new Framer(tester.frameLength(), new SearchingFinder(tester));
  }

  /** Cuts a frame {@code skip} values after each tag with this key. */
  public static Framer atTag(int frameLength, String key, int skip) {
    return new Framer(frameLength, new TagFinder(frameLength, key, skip));
  }

  /** Cuts a frame {@code skip} values after each sync word, and undoes its rotation. */
  public static Framer afterSyncWord(SyncWord word, int skip, FrameTester tester) {
    return new Framer(tester.frameLength(), new SyncFinder(word, skip, tester));
  }

  public int frameLength() {
    return frameLength;
  }

  /** Whether frames are found by a tag or a sync word. */
  public boolean usesMarker() {
    return !(finder instanceof BackToBack);
  }

  /** The stream index that the next value will have. */
  public long position() {
    return window.end();
  }

  /** Shows all further input to a tap too. */
  public Framer tap(InputTap tap) {
    this.tap = tap;
    return this;
  }

  /** Takes the next values. The caller keeps its array. */
  public void push(float[] values, int offset, int count, FrameIntake intake) {
    Objects.checkFromIndexSize(offset, count, values.length);
    for (int done = 0; done < count; ) {
      int step = Math.min(count - done, window.room(finder.keepFrom(window)));
      System.arraycopy(values, offset + done, window.values(), window.at(window.end()), step);
      advance(step, intake);
      done += step;
    }
  }

  /** Takes the next values as bytes; a value may be split between two calls. */
  public void push(SampleType type, byte[] bytes, int offset, int length, FrameIntake intake) {
    Objects.checkFromIndexSize(offset, length, bytes.length);
    int at = offset;
    int end = offset + length;
    if (splitBytes > 0) {
      while (splitBytes < type.bytes() && at < end) {
        splitValue[splitBytes++] = bytes[at++];
      }
      if (splitBytes < type.bytes()) {
        return;
      }
      convert(type, splitValue, 0, 1, intake);
    }
    int count = (end - at) / type.bytes();
    convert(type, bytes, at, count, intake);
    splitBytes = end - at - count * type.bytes();
    System.arraycopy(bytes, end - splitBytes, splitValue, 0, splitBytes);
  }

  /** Tags the value with a stream index, before that value is pushed. */
  public void tag(long index, String key, Object value) {
    if (index < position()) {
      throw new IllegalArgumentException("tag on value " + index + " came after that value");
    }
    if (tap != null) {
      tap.tag(index, key, value);
    }
    tagsDropped |= !window.tags().add(index, key, value);
    finder.tag(index, key, value);
  }

  /**
   * Values were lost here, and the frame in progress with them. If their number is known, frames
   * keep their spacing across the gap; if it is given as 0, a frame is taken to start here.
   */
  public void gap(long lostValues, FrameIntake intake) {
    if (lostValues < 0) {
      throw new IllegalArgumentException("a gap of " + lostValues + " values");
    }
    if (tap != null) {
      tap.gap(lostValues);
    }
    intake.gap(lostValues);
    jump(position() + lostValues, lostValues);
  }

  /** A new stream begins, at this index of its sender's. It counts as a gap, except at first. */
  public void restart(long index, FrameIntake intake) {
    if (tap != null) {
      tap.restart(index);
    }
    if (started) {
      intake.gap(0);
    }
    jump(index, -1);
  }

  /** Passes on a frame that came whole. The stream is not affected. */
  public void frame(SoftFrame frame, FrameIntake intake) {
    if (tap != null) {
      tap.frame(frame);
    }
    intake.frame(frame);
  }

  /**
   * Ends the stream.
   *
   * @return how many values are left over in a frame that is not whole; a split value counts
   */
  public int end(FrameIntake intake) {
    finder.advance(window, intake);
    int left = finder.unfinished(window) + (splitBytes > 0 ? 1 : 0);
    jump(position(), 0);
    return left;
  }

  /**
   * Lets a second framer find exactly the frames that this one has yet to find. A tap may call it,
   * and gets the state before the input that it is being shown.
   */
  public Handover handover() {
    long from = Math.min(position(), Math.max(window.origin(), finder.keepFrom(window)));
    Checkpoint state = new Checkpoint().put("index", from).put("length", frameLength);
    state.entries().put("finder", finder.kind());
    finder.save(state);
    window.tags().save(state, from);
    return new Handover(state.entries(), window.copy(from, (int) (position() - from)));
  }

  /**
   * Takes a stream over, with no gap. If the other framer looked for frames in another way, only
   * the place in the stream and the tags are taken.
   *
   * @throws IllegalArgumentException if the state is no {@link Handover}'s
   */
  public void resume(Map<String, Object> handedOver) {
    Checkpoint state = new Checkpoint(handedOver);
    long from = state.index("index", 0);
    started = true;
    jump(from, -1);
    window.tags().load(state);
    if (finder.kind().equals(handedOver.get("finder")) && state.index("length", 1) == frameLength) {
      finder.load(state, from);
    }
  }

  private void jump(long index, long lostValues) {
    splitBytes = 0;
    window.jumpTo(index);
    finder.resume(index, lostValues);
  }

  private void convert(SampleType type, byte[] bytes, int at, int count, FrameIntake intake) {
    for (int done = 0; done < count; ) {
      int step = Math.min(count - done, window.room(finder.keepFrom(window)));
      type.read(bytes, at + done * type.bytes(), window.values(), window.at(window.end()), step);
      advance(step, intake);
      done += step;
    }
  }

  private void advance(int count, FrameIntake intake) {
    if (tap != null) {
      tap.values(window.values(), window.at(window.end()), count);
    }
    if (tagsDropped) {
      tagsDropped = false;
      intake.notice("tags-dropped", "tags take more than 16 MiB, so the oldest are left out");
    }
    started = true;
    window.grow(count);
    finder.advance(window, intake);
  }
}
