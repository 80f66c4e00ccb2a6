package org.polarflip.frame;

import java.util.List;
import java.util.Map;
import org.polarflip.Internal;

/** Estimates the heap that a sender's metadata takes, so that what holds it can be bounded. */
@Internal
public final class MetadataSize {
  /** What a small object takes, with the reference to it. */
  public static final int OBJECT_BYTES = 48;

  /** A value that is not stored as the List or Map that it shows, and so knows its own size. */
  public interface Sized {
    long heapBytes();
  }

  private MetadataSize() {}

  /** In bytes, for a value with all that it contains. */
  public static long of(Object value) {
    if (value instanceof Sized sized) {
      return sized.heapBytes();
    }
    long bytes = OBJECT_BYTES;
    if (value instanceof String text) {
      bytes += 2L * text.length();
    } else if (value instanceof byte[] blob) {
      bytes += blob.length;
    } else if (value instanceof List<?> list) {
      for (Object item : list) {
        bytes += of(item);
      }
    } else if (value instanceof Map<?, ?> map) {
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        bytes += ofEntry(entry.getKey(), entry.getValue());
      }
    }
    return bytes;
  }

  static long ofEntry(Object key, Object value) {
    return 2L * OBJECT_BYTES + of(key) + of(value);
  }
}
