package org.polarflip.frame;

import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;

/** Finds a frame at each tag with one key. Frames may overlap, so a false tag hides no true one. */
final class TagFinder implements FrameFinder {
  /** Keys such as {@code packet_len}, whose value is by GNU Radio's custom the frame's length. */
  private static final Pattern LENGTH_KEY = Pattern.compile("(?i)(.*[_ -])?len(gth)?");

  /** After so many frames' worth of values with no such tag, the user is told. A round figure. */
  private static final int FRAMES_BEFORE_NOTICE = 100;

  /** That notice lists the stream's other keys, up to so many and so long. */
  private static final int KEYS_SHOWN = 8;

  private static final int KEY_CHARS_SHOWN = 40;

  private final int length;
  private final String key;
  private final int skip;
  private final boolean holdsLength;

  /** The values that a length tag counts as one: 2 for a complex symbol. */
  private final int valuesPerItem;

  private final MissedFrames missed;

  /** The length that each frame's tag claims, by the frame's start. */
  private final TreeMap<Long, Long> starts = new TreeMap<>();

  private final Set<String> otherKeys = new TreeSet<>();

  /** Whether the tag has been seen, or its absence reported. */
  private boolean noticeSettled;

  TagFinder(int length, String key, int skip, int valuesPerItem) {
    this.valuesPerItem = valuesPerItem;
    this.length = length;
    this.key = key;
    this.skip = skip;
    this.missed = new MissedFrames(length);
    this.holdsLength = LENGTH_KEY.matcher(key).matches();
  }

  @Override
  public void tag(long index, String tagKey, Object value) {
    if (tagKey.equals(key)) {
      noticeSettled = true;
      OptionalLong items = holdsLength ? Metadata.integer(value) : OptionalLong.empty();
      starts.put(index + skip, items.isPresent() ? items.getAsLong() * valuesPerItem : length);
    } else if (otherKeys.size() < KEYS_SHOWN && tagKey.length() <= KEY_CHARS_SHOWN) {
      otherKeys.add(tagKey);
    }
  }

  @Override
  public void advance(StreamWindow window, FrameIntake intake) {
    while (!starts.isEmpty() && starts.firstKey() + length <= window.end()) {
      long start = starts.firstKey();
      long claimed = starts.pollFirstEntry().getValue() - skip;
      missed.found(start, intake);
      if (claimed == length || claimed == length - skip) {
        window.lend(start, length, intake);
      } else {
        intake.malformed(
            "length-tag",
            "tag '%s' announces %d values, but a frame has %d; check -N and the flowgraph"
                .formatted(key, claimed / valuesPerItem, length / valuesPerItem));
      }
    }
    if (!noticeSettled && window.end() - window.origin() > (long) FRAMES_BEFORE_NOTICE * length) {
      noticeSettled = true;
      intake.notice(
          "no-sync-tag",
          "no tag '%s' in the first %d frames' worth of values; %s"
              .formatted(
                  key,
                  FRAMES_BEFORE_NOTICE,
                  otherKeys.isEmpty()
                      ? "turn on Pass Tags at the sink, or use --sync-word"
                      : "the stream has " + otherKeys));
    }
  }

  @Override
  public long keepFrom(StreamWindow window) {
    return starts.isEmpty() ? window.end() : starts.firstKey();
  }

  @Override
  public void resume(long index, long lostValues) {
    starts.clear();
    missed.reset();
  }

  @Override
  public int unfinished(StreamWindow window) {
    return (int) Math.max(0, window.end() - keepFrom(window));
  }

  @Override
  public String kind() {
    return "tag";
  }

  @Override
  public void save(Checkpoint state) {
    state.put("starts", starts);
  }

  @Override
  public void load(Checkpoint state, long from) {
    starts.putAll(state.byIndex("starts", Long.class, from));
  }
}
