package org.polarflip.receiver;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.LongPredicate;
import org.polarflip.frame.MetadataSize;

/**
 * Keeps frames with megabytes of metadata from exhausting a small heap. Every sink copies the
 * metadata, and a stalled subscriber keeps such copies, so large values are passed on only while
 * there is room.
 */
final class LargeMetadata {
  /** A round estimate of the copies that sinks and sockets hold at one time. */
  private static final int COPIES = 4;

  /** A value up to this round size is passed on even when the heap is short. */
  private static final long SMALL_VALUE_BYTES = 4096;

  private final long largeBytes;
  private final LongPredicate heapHasRoom;
  private final WarningLog warnings;

  LargeMetadata(long largeBytes, LongPredicate heapHasRoom, WarningLog warnings) {
    this.largeBytes = largeBytes;
    this.heapHasRoom = heapHasRoom;
    this.warnings = warnings;
  }

  /** The metadata for a frame's result: all of it, or else its small values. */
  Map<String, Object> whatFits(Map<String, Object> metadata, long bytes) {
    if (bytes <= largeBytes || heapHasRoom.test(COPIES * bytes)) {
      return metadata;
    }
    warnings.logOnce(
        "large metadata",
        "the heap has no room to pass on %d MB of a frame's metadata, so such results lack its large values; use a larger heap, as with POLARFLIP_JAVA_OPTS=-Xmx1g"
            .formatted(bytes >> 20));
    Map<String, Object> small = new LinkedHashMap<>(metadata);
    small.values().removeIf(value -> MetadataSize.of(value) > SMALL_VALUE_BYTES);
    return HeapEstimates.ofMetadata(small) > largeBytes
        ? Map.of()
        : Collections.unmodifiableMap(small);
  }

  /**
   * Whether the heap has so many bytes free. Garbage counts as used, so it is collected if need be.
   */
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
