package org.polarflip.receiver;

import java.util.List;
import java.util.Map;

/** Estimates of heap use, from which the receiver's bounds are kept in bytes. */
final class Footprint {
  static final long RESULT_BYTES = 512;
  private static final long FRAME_BYTES = 160;
  private static final long OBJECT_BYTES = 48;

  private Footprint() {}

  static long ofFrame(int values) {
    return FRAME_BYTES + (long) Float.BYTES * values;
  }

  static long ofMetadata(Map<String, Object> metadata) {
    return metadata.isEmpty() ? 0 : of(metadata);
  }

  private static long of(Object value) {
    long bytes = OBJECT_BYTES;
    if (value instanceof String text) {
      bytes += 2L * text.length();
    } else if (value instanceof byte[] array) {
      bytes += array.length;
    } else if (value instanceof List<?> list) {
      for (Object item : list) {
        bytes += of(item);
      }
    } else if (value instanceof Map<?, ?> map) {
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        bytes += of(entry.getKey()) + of(entry.getValue());
      }
    }
    return bytes;
  }
}
