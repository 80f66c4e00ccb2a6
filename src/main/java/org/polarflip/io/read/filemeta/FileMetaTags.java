package org.polarflip.io.read.filemeta;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.polarflip.frame.FrameIntake;
import org.polarflip.frame.Framer;
import org.polarflip.frame.Metadata;
import org.polarflip.frame.Nil;
import org.polarflip.io.format.pmt.Pmt;

/**
 * Works out which stream tags began each segment of a File Meta recording. The sink begins a
 * segment at any tag, and then keeps the header's time. It also begins one at its size limit, and
 * then advances the time by that segment. A tag stays in all later headers, so one that comes again
 * with its old value may leave no trace.
 */
final class FileMetaTags {
  /** Two times that differ by no more than this are equal but for rounding. */
  private static final double SAME_SECONDS = 1e-6;

  private final String name;
  private final @Nullable String syncTag;
  private @Nullable FileMetaSegment previous;

  /**
   * The keys of the last tags that showed. They are taken to repeat when a header shows no change.
   */
  private List<String> lastKeys = List.of();

  /** Whether the header's time has come from a tag, and the sink has counted every value since. */
  private boolean timeIsTrue;

  private long sureFrameEnd;

  FileMetaTags(String name, @Nullable String syncTag) {
    this.name = name;
    this.syncTag = syncTag;
  }

  /** Tags the framer's next value, with which this segment begins. */
  void begin(FileMetaSegment segment, Framer framer, FrameIntake intake) {
    FileMetaSegment before = previous;
    previous = segment;
    double step = before == null ? 0 : segment.secondsSince(before);
    boolean timeTag =
        before == null
            ? segment.startsTimed()
            : step != 0 && !(Math.abs(step - before.items() / before.rate()) <= SAME_SECONDS);
    boolean rateTag = before == null || before.rate() != segment.rate();
    timeIsTrue = timeTag || (timeIsTrue && step != 0);
    List<String> keys = movedKeys(before == null ? Map.of() : before.extras(), segment.extras());
    if (!keys.isEmpty()) {
      lastKeys = keys;
    } else if (step == 0 && !rateTag) {
      keys = lastKeys;
    }
    // A time that has only advanced may be a tag or the sink's count; it is right either way.
    if (timeIsTrue) {
      tag(Metadata.RX_TIME, segment.header(), framer);
    }
    if (rateTag) {
      tag(FileMetaSegment.RATE, segment.header(), framer);
    }
    keys.forEach(key -> tag(key, segment.extras(), framer));
    if (syncTag == null) {
      return;
    }
    if (syncTag.equals(Metadata.RX_TIME) ? timeTag : keys.contains(syncTag)) {
      sureFrameEnd = framer.position() + framer.inputLength();
    } else if (syncTag.equals(Metadata.RX_TIME)) {
      if (timeIsTrue) {
        warnOfDoubt(intake);
      }
    } else if (segment.extras().containsKey(syncTag) && framer.position() >= sureFrameEnd) {
      // A frame too many only fails its CRC, but one too few is lost.
      tag(syncTag, segment.extras(), framer);
      warnOfDoubt(intake);
    }
  }

  private void warnOfDoubt(FrameIntake intake) {
    intake.notice(
        "doubtful-tag",
        ("warning: File Meta does not tell where the tag '%s' came again in %s, so a frame is cut"
                + " wherever it may have; a frame that fails may be none")
            .formatted(syncTag, name));
  }

  private static void tag(String key, Map<String, Object> values, Framer framer) {
    framer.tag(framer.position(), key, values.getOrDefault(key, Nil.NIL));
  }

  /** The keys from the first on that has a new value or a new place: tags have put them last. */
  private static List<String> movedKeys(Map<String, Object> before, Map<String, Object> now) {
    List<String> keys = List.copyOf(now.keySet());
    int kept = 0;
    for (Map.Entry<String, Object> old : before.entrySet()) {
      if (kept < keys.size()
          && old.getKey().equals(keys.get(kept))
          && Arrays.equals(
              Pmt.write(old.getValue()), Pmt.write(now.getOrDefault(old.getKey(), Nil.NIL)))) {
        kept++;
      }
    }
    return keys.subList(kept, keys.size());
  }
}
