package org.polarflip.receiver;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.LongPredicate;
import org.polarflip.frame.MetadataSize;

/**
 * Keeps megabytes of metadata from ending a receiver with a small heap. Every sink copies them, and
 * a stalled subscriber keeps such copies, so they are passed on only while there is room.
 */
final class LargeMetadata {
  private static final int COPIES = 4;
  private static final long SMALL_VALUE_BYTES = 4096;

  private final long bulkyBytes;
  private final LongPredicate heapHasRoom;
  private final WarningLog notices;

  LargeMetadata(long bulkyBytes, LongPredicate heapHasRoom, WarningLog notices) {
    this.bulkyBytes = bulkyBytes;
    this.heapHasRoom = heapHasRoom;
    this.notices = notices;
  }

  /** The metadata for a frame's result: all of it, or else its small values. */
  Map<String, Object> bearable(Map<String, Object> metadata, long bytes) {
    if (bytes <= bulkyBytes || heapHasRoom.test(COPIES * bytes)) {
      return metadata;
    }
    notices.once(
        "bulky metadata",
        "the heap has no room to pass on %d MB of a frame's metadata, so such results lack its large values; use a larger heap, as with POLARFLIP_JAVA_OPTS=-Xmx1g"
            .formatted(bytes >> 20));
    Map<String, Object> small = new LinkedHashMap<>(metadata);
    small.values().removeIf(value -> MetadataSize.of(value) > SMALL_VALUE_BYTES);
    return HeapEstimates.ofMetadata(small) > bulkyBytes
        ? Map.of()
        : Collections.unmodifiableMap(small);
  }

  /** Garbage counts as used until it is collected, so a no is checked again after that. */
  static boolean isFree(long bytes) {
    if (freeBytes() < bytes) {
      System.gc();
    }
    return freeBytes() >= bytes;
  }

  private static long freeBytes() {
    Runtime runtime = Runtime.getRuntime();
    return runtime.maxMemory() - runtime.totalMemory() + runtime.freeMemory();
  }
}
