package org.polarflip.tool.probe;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.polarflip.frame.FrameIntake;
import org.polarflip.frame.Framer;
import org.polarflip.frame.InputTap;
import org.polarflip.frame.SampleType;
import org.polarflip.frame.SoftFrame;
import org.polarflip.receiver.FrameSource;

/**
 * The start of an input, kept in memory for the search: a stream of values with its tags, or frames
 * that arrived as whole messages.
 */
public final class Capture implements InputTap {
  /** 16 MiB of floats. */
  private static final int MAX_VALUES = 1 << 22;

  /** The most whole frames, and the most places of one tag. */
  private static final int MAX_FRAMES = 1024;

  /** The most tag names, and the most entries of a frame's metadata. */
  private static final int MAX_KEYS = 16;

  /** The values that a replay gives the framer at a time. */
  private static final int REPLAY_STEP = 1 << 14;

  private final List<SoftFrame> frames = new ArrayList<>();
  private final Map<String, List<Integer>> tags = new LinkedHashMap<>();
  private float[] values = new float[0];
  private int size;
  private long valuesInFrames;
  private boolean complex;

  /** The sender's index of the next value. */
  private long position;

  @Override
  public void values(float[] more, int offset, int count) {
    int taken = Math.min(count, MAX_VALUES - size);
    if (size + taken > values.length) {
      values = Arrays.copyOf(values, Math.min(MAX_VALUES, 2 * (size + taken)));
    }
    System.arraycopy(more, offset, values, size, taken);
    size += taken;
    position += count;
  }

  @Override
  public void tag(long index, String key, Object value) {
    long start = size + (index - position);
    if (start >= 0 && start < MAX_VALUES && (tags.containsKey(key) || tags.size() < MAX_KEYS)) {
      List<Integer> starts = tags.computeIfAbsent(key, unused -> new ArrayList<>());
      if (starts.size() < MAX_FRAMES) {
        starts.add((int) start);
      }
    }
  }

  @Override
  public void gap(long lostValues) {
    position += lostValues;
  }

  @Override
  public void restart(long index) {
    position = index;
  }

  @Override
  public void frame(SoftFrame frame) {
    if (isFull()) {
      return;
    }
    // Only numbers are kept: 5G needs nothing else of a frame's metadata, and the rest may be
    // large.
    Map<String, Object> numbers = new LinkedHashMap<>();
    frame.metadata().entrySet().stream()
        .filter(entry -> entry.getValue() instanceof Number)
        .limit(MAX_KEYS)
        .forEach(entry -> numbers.put(entry.getKey(), entry.getValue()));
    int end = frame.offset() + frame.length();
    frames.add(
        new SoftFrame(Arrays.copyOfRange(frame.values(), frame.offset(), end)).metadata(numbers));
    valuesInFrames += frame.length();
  }

  @Override
  public void complex() {
    complex = true;
  }

  @Override
  public void complexFrame(SoftFrame frame) {
    complex();
    frame(frame);
  }

  boolean isFull() {
    return size == MAX_VALUES || frames.size() >= MAX_FRAMES || valuesInFrames >= MAX_VALUES;
  }

  /** Whether the input's sample type is a complex one. */
  boolean isComplex() {
    return complex;
  }

  /** How many frames of this length it holds, in whole messages and in the stream. */
  int frameCount(int length) {
    return frames.size() + size / length;
  }

  /** The number of values in the stream. */
  int size() {
    return size;
  }

  /** The frames that arrived as whole messages. */
  List<float[]> frames() {
    return frames.stream().map(SoftFrame::values).toList();
  }

  /** Where each tag stands in the stream. */
  Map<String, List<Integer>> tags() {
    return tags;
  }

  float[] stream() {
    return Arrays.copyOf(values, size);
  }

  /**
   * The stream in another sample type. Input of unknown type is captured as f32, so this turns the
   * floats back into their bytes and reads those again.
   */
  float[] streamAs(SampleType type) {
    byte[] bytes = new byte[Math.min(size, MAX_VALUES / Float.BYTES * type.bytes()) * Float.BYTES];
    SampleType.F32.write(values, 0, bytes.length / Float.BYTES, bytes, 0);
    float[] reread = new float[bytes.length / type.bytes()];
    type.read(bytes, 0, reread, 0, reread.length);
    return reread;
  }

  /** Gives a framer all that was captured, with the stream read as a type. */
  FrameSource replay(Framer framer, SampleType type) {
    float[] stream = streamAs(type);
    int[] next = {0};
    return intake -> {
      if (next[0] == 0) {
        begin(framer, intake);
      }
      int count = Math.min(REPLAY_STEP, stream.length - next[0]);
      framer.push(stream, next[0], count, intake);
      next[0] += count;
      if (next[0] == stream.length) {
        framer.end(intake);
      }
      return next[0] < stream.length;
    };
  }

  private void begin(Framer framer, FrameIntake intake) {
    if (complex) {
      framer.complex(intake);
    }
    for (SoftFrame frame : frames) {
      if (complex || framer.partsChosen()) {
        framer.complexFrame(frame, intake);
      } else {
        framer.frame(frame, intake);
      }
    }
    tags.entrySet().stream()
        .flatMap(tag -> tag.getValue().stream().map(start -> Map.entry(start, tag.getKey())))
        .sorted(Comparator.comparingInt(Map.Entry::getKey))
        .forEachOrdered(tag -> framer.tag(tag.getKey(), tag.getValue(), true));
  }
}
