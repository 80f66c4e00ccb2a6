package org.polarflip.frame;

import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.polarflip.Internal;

/**
 * Turns a stream of soft values into frames. The frames depend on the values, tags and breaks
 * alone, not on how the values are grouped into calls. They are {@linkplain FrameIntake#lend lent}.
 * Not thread-safe.
 *
 * <p>Complex symbols come as I and Q in turn. Indices and counts of the input include both, while a
 * frame's offset and length count soft values. Under a {@link SymbolFraming} the symbols are not
 * turned into soft values here, and a frame holds them as they came.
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

  /** Complex input is converted so many numbers at a time, which stay in the cache. */
  private static final int CHUNK_VALUES = 1 << 12;

  private final int frameLength;
  private FrameFinder finder;
  private @Nullable SymbolFraming symbolFraming;
  private final StreamWindow window = new StreamWindow();
  private final FrameScratch softFrame = new FrameScratch();

  /** The first bytes of a value whose rest comes with the next call. */
  private final ByteBuffer splitValue = ByteBuffer.allocate(Double.BYTES);

  private boolean started;
  private boolean tagsDropped;
  private @Nullable InputTap tap;
  private ComplexParts parts = ComplexParts.IQ;
  private boolean partsChosen;
  private boolean partsAssumed;
  private boolean typeIsComplex;
  private @Nullable SymbolStream symbols;
  private float[] chunk = {};

  private Framer(int frameLength, FrameFinder finder) {
    this.frameLength = frameLength;
    this.finder = finder;
  }

  /** Cuts a frame every {@code frameLength} values, from index 0. */
  public static Framer backToBack(int frameLength) {
    return new Framer(frameLength, new BackToBackFinder(frameLength));
  }

  /** Cuts back to back, and moves the boundary when frames pass their CRC only elsewhere. */
  public static Framer searching(FrameTester tester) {
    return new Framer(tester.frameLength(), new SearchingFinder(tester));
  }

  /** Cuts a frame {@code skip} values after each tag with this key. */
  public static Framer atTag(int frameLength, String key, int skip) {
    return new Framer(frameLength, new TagFinder(frameLength, key, skip, 1));
  }

  /** Cuts a frame {@code skip} values after each sync word, and undoes its rotation. */
  public static Framer afterSyncWord(SyncWord word, int skip, FrameTester tester) {
    return new Framer(tester.frameLength(), new SyncFinder(word, skip, tester));
  }

  public int frameLength() {
    return frameLength;
  }

  /**
   * Says how to cut the input if it is complex, and to leave it so. Call it before the next two.
   */
  public Framer keepingSymbols(SymbolFraming framing) {
    symbolFraming = framing;
    return this;
  }

  /** Reads the input as complex symbols, whatever its type. Call it before any input. */
  public Framer reading(ComplexParts chosen) {
    parts = chosen;
    partsChosen = true;
    beginSymbols();
    return this;
  }

  /** Reads these parts if the input's type turns out to be complex, and then says so. */
  public Framer assuming(ComplexParts assumed) {
    parts = assumed;
    partsAssumed = true;
    return this;
  }

  /** Whether the user has said that the input is complex. */
  public boolean partsChosen() {
    return partsChosen;
  }

  /** The input numbers for each soft value: 2 if a part of each symbol is left out, or else 1. */
  public int inputStep() {
    return symbols == null ? 1 : symbols.step();
  }

  /** The soft values that an input number stands for. */
  public double softValuesPerNumber() {
    return symbols != null && symbolFraming != null
        ? symbolFraming.modulation.constellation().bitsPerSymbol() / 2.0
        : 1.0 / inputStep();
  }

  /** The input numbers in a frame. */
  public int inputLength() {
    return symbols != null && symbolFraming != null
        ? 2 * frameSymbols()
        : frameLength * inputStep();
  }

  /** Symbols in a frame, if the input is complex. */
  public int frameSymbols() {
    return symbolFraming != null
        ? symbolFraming.modulation.symbolsFor(frameLength)
        : frameLength / parts.valuesPerSymbol();
  }

  /** Notes that the stream's sample type is complex. Call it before the first complex value. */
  public void complex(FrameIntake intake) {
    if (!typeIsComplex) {
      if (tap != null) {
        tap.complex();
      }
      typeIsComplex = true;
      beginSymbols();
      reportAssumption(intake);
    }
  }

  private void beginSymbols() {
    if (symbols == null) {
      long index = position();
      symbols = new SymbolStream(symbolFraming == null ? parts : ComplexParts.IQ);
      if (symbolFraming != null) {
        finder = symbolFraming.finder;
        window.holdSymbols(symbolFraming);
      }
      jump(index, -1);
    }
  }

  private void reportAssumption(FrameIntake intake) {
    if (partsAssumed) {
      partsAssumed = false;
      intake.notice(
          "complex",
          parts.isQpsk()
              ? "the input is complex, and read as QPSK symbols, I before Q; --complex changes that"
              : "the input is complex, and read as BPSK symbols on the real part; for QPSK add"
                  + " --complex iq, and demodulate raw IQ first");
    }
  }

  /** Whether frames are found by a tag or a sync word. */
  public boolean usesMarker() {
    return !(finder instanceof BackToBackFinder);
  }

  /** The stream index that the next value will have. */
  public long position() {
    return symbols == null ? window.end() : symbols.position();
  }

  /** Shows all further input to a tap too. */
  public Framer tap(InputTap tap) {
    this.tap = tap;
    return this;
  }

  /** Takes the next values. The caller keeps its array. */
  public void push(float[] values, int offset, int count, FrameIntake intake) {
    Objects.checkFromIndexSize(offset, count, values.length);
    SymbolStream stream = symbols;
    if (stream == null) {
      append(values, offset, count, intake);
      return;
    }
    if (tap != null) {
      tap.values(values, offset, count);
    }
    int softValues = stream.take(values, offset, count);
    append(stream.values(), 0, softValues, intake);
  }

  private void append(float[] values, int offset, int count, FrameIntake intake) {
    for (int done = 0; done < count; ) {
      int step = Math.min(count - done, window.room(keepFrom()));
      System.arraycopy(values, offset + done, window.values(), window.at(window.end()), step);
      advance(step, intake);
      done += step;
    }
  }

  /**
   * The oldest index to keep. QPSK symbols are kept whole, since {@link #handover} returns symbols.
   */
  private long keepFrom() {
    long from = finder.keepFrom(window);
    return symbols != null && symbols.step() == 1 ? from & ~1 : from;
  }

  /** Takes the next values as bytes; a value may be split between two calls. */
  public void push(SampleType type, byte[] bytes, int offset, int length, FrameIntake intake) {
    push(type, ByteBuffer.wrap(bytes, offset, length), intake);
  }

  /** The same for all that remains in a buffer. It changes the buffer's position and byte order. */
  public void push(SampleType type, ByteBuffer bytes, FrameIntake intake) {
    if (splitValue.position() > 0) {
      while (splitValue.position() < type.bytes() && bytes.hasRemaining()) {
        splitValue.put(bytes.get());
      }
      if (splitValue.position() < type.bytes()) {
        return;
      }
      convert(type, splitValue.clear(), 1, intake);
    }
    convert(type, bytes, bytes.remaining() / type.bytes(), intake);
    splitValue.clear().put(bytes);
  }

  /** Tags the value with a stream index, before that value is pushed. */
  public void tag(long index, String key, Object value) {
    if (index < position()) {
      throw new IllegalArgumentException("tag on value " + index + " came after that value");
    }
    if (tap != null) {
      tap.tag(index, key, value);
    }
    long softIndex = Math.max(window.end(), index / inputStep());
    tagsDropped |= !window.tags().add(softIndex, key, value);
    finder.tag(softIndex, key, value);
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
    intake.gap((long) (lostValues * softValuesPerNumber()));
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

  /** Passes on a frame that came whole. The caller keeps it, and the stream is not affected. */
  public void frame(SoftFrame frame, FrameIntake intake) {
    if (tap != null) {
      tap.frame(frame);
    }
    intake.lend(frame);
  }

  /** The same for a frame of complex symbols, with its offset among the input's numbers. */
  public void complexFrame(SoftFrame frame, FrameIntake intake) {
    if (frame.length() % 2 != 0) {
      intake.malformed(
          "half-symbol",
          "a frame of %d values is not whole complex symbols; check --complex and --format"
              .formatted(frame.length()));
      return;
    }
    if (tap != null) {
      tap.complexFrame(frame);
    }
    reportAssumption(intake);
    long offset = frame.streamOffset();
    if (symbolFraming != null) {
      int bits = symbolFraming.modulation.constellation().bitsPerSymbol();
      intake.lend(frame.holdsSymbols(true).streamOffset(offset < 0 ? offset : offset / 2 * bits));
      frame.holdsSymbols(false).streamOffset(offset);
      return;
    }
    int symbolCount = frame.length() / 2;
    SoftFrame soft = softFrame.blank(symbolCount * parts.valuesPerSymbol()).describeAs(frame);
    parts.read(frame.values(), frame.offset(), symbolCount, soft.values(), 0);
    intake.lend(soft.streamOffset(offset < 0 || parts.isQpsk() ? offset : offset / 2));
    softFrame.clear();
  }

  /**
   * Ends the stream.
   *
   * @return how many values are left over in a frame that is not whole; a split value counts
   */
  public int end(FrameIntake intake) {
    finder.advance(window, intake);
    int left = finder.unfinished(window) + (splitValue.position() > 0 ? 1 : 0);
    jump(position(), 0);
    return left;
  }

  /**
   * Lets a second framer find exactly the frames that this one has yet to find. A tap may call it,
   * and gets the state before the input that it is being shown.
   */
  public Handover handover() {
    long from = Math.min(window.end(), Math.max(window.origin(), keepFrom()));
    Checkpoint state = new Checkpoint().put("index", from).put("length", frameLength);
    state.entries().put("finder", finder.kind());
    finder.save(state);
    window.tags().save(state, from);
    float[] values = window.copy(from, (int) (window.end() - from));
    SymbolStream stream = symbols;
    if (stream != null) {
      values = stream.inputOf(values);
      state.put("input_index", position() - values.length).put("input_step", stream.step());
    }
    return new Handover(state.entries(), values);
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
    boolean complex = handedOver.containsKey("input_index");
    if (complex) {
      beginSymbols();
    }
    started = true;
    jump(complex ? state.index("input_index", 0) : from, -1);
    if (window.end() != from || inputStep() != (complex ? state.index("input_step", 1) : 1)) {
      return; // The other framer read other parts of the symbols, so its indices differ.
    }
    window.tags().load(state);
    if (finder.kind().equals(handedOver.get("finder")) && state.index("length", 1) == frameLength) {
      finder.load(state, from);
    }
  }

  private void jump(long index, long lostValues) {
    splitValue.clear();
    long softIndex = symbols == null ? index : symbols.jumpTo(index);
    window.jumpTo(softIndex);
    finder.resume(softIndex, lostValues);
  }

  private void convert(SampleType type, ByteBuffer bytes, int count, FrameIntake intake) {
    FloatBuffer floats = type.asFloats(bytes);
    boolean complex = symbols != null;
    chunk = complex && chunk.length == 0 ? new float[CHUNK_VALUES] : chunk;
    for (int done = 0; done < count; ) {
      int step = Math.min(count - done, complex ? CHUNK_VALUES : window.room(keepFrom()));
      float[] target = complex ? chunk : window.values();
      int at = complex ? 0 : window.at(window.end());
      if (floats != null) {
        floats.get(target, at, step);
      } else {
        type.convert(bytes, bytes.position() + done * type.bytes(), target, at, step);
      }
      if (complex) {
        push(chunk, 0, step, intake);
      } else {
        advance(step, intake);
      }
      done += step;
    }
    bytes.position(bytes.position() + count * type.bytes());
  }

  private void advance(int count, FrameIntake intake) {
    if (tap != null && symbols == null) {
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
