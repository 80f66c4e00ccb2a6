package org.polarflip.probe;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.polarflip.frame.InputTap;
import org.polarflip.frame.SampleType;
import org.polarflip.frame.SoftFrame;

/** The first stretch of an input, kept for the search. */
public final class Capture implements InputTap {
  private static final int MAX_VALUES = 1 << 22;
  private static final int MAX_FRAMES = 1024;
  private static final int MAX_TAG_KEYS = 16;

  private final int length;
  private final List<float[]> frames = new ArrayList<>();
  private final Set<Integer> otherLengths = new TreeSet<>();
  private final Map<String, List<Integer>> tags = new LinkedHashMap<>();
  private float[] values = new float[0];
  private int size;

  /** The sender's index of the next value. */
  private long position;

  /** For frames of this length. */
  public Capture(int length) {
    this.length = length;
  }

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
    if (start >= 0 && start < MAX_VALUES && (tags.containsKey(key) || tags.size() < MAX_TAG_KEYS)) {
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
    if (frame.length() != length) {
      if (otherLengths.size() < MAX_TAG_KEYS) {
        otherLengths.add(frame.length());
      }
    } else if (!isFull()) {
      frames.add(Arrays.copyOfRange(frame.values(), frame.offset(), frame.offset() + length));
    }
  }

  public boolean isFull() {
    return size == MAX_VALUES || frames.size() >= Math.min(MAX_FRAMES, MAX_VALUES / length);
  }

  /** How many frames' worth it holds. */
  public int frameCount() {
    return frames.size() + size / length;
  }

  /** Values of the stream. */
  public int size() {
    return size;
  }

  /** The lengths of frames that came whole, but were not N long. */
  public Set<Integer> otherLengths() {
    return otherLengths;
  }

  /** The frames that came whole. */
  List<float[]> frames() {
    return frames;
  }

  /** Where each tag stands in the stream. */
  Map<String, List<Integer>> tags() {
    return tags;
  }

  float[] stream() {
    return Arrays.copyOf(values, size);
  }

  /** The stream, if the bytes that were read as f32 are really of another type. */
  float[] streamAs(SampleType type) {
    byte[] bytes = new byte[Math.min(size, MAX_VALUES / Float.BYTES * type.bytes()) * Float.BYTES];
    SampleType.F32.write(values, 0, bytes.length / Float.BYTES, bytes, 0);
    float[] reread = new float[bytes.length / type.bytes()];
    type.read(bytes, 0, reread, 0, reread.length);
    return reread;
  }
}
