package org.polarflip.io.read.filemeta;

import java.util.List;
import java.util.Map;
import org.polarflip.frame.Metadata;

/**
 * The two dictionaries before a stretch of File Meta data. The sink puts each tag into one of them,
 * as its newest entry, and never takes one out.
 */
record FileMetaSegment(Map<String, Object> header, Map<String, Object> extras) {
  static final String RATE = "rx_rate";

  /** A whole number of the header; -1 if there is none. */
  long number(String key) {
    return Metadata.integer(header.get(key)).orElse(-1);
  }

  double items() {
    return (double) number("bytes") / number("size");
  }

  double rate() {
    return header.get(RATE) instanceof Double rate ? rate : 0;
  }

  /** Whether a key has been set since the sink was made, which moves it past {@code cplx}. */
  boolean wasSet(String key) {
    List<String> oldestFirst = List.copyOf(header.keySet());
    return oldestFirst.indexOf(key) > oldestFirst.indexOf("cplx");
  }

  /** Whether a first header has its time from a tag, and not the sink's own zero. */
  boolean startsTimed() {
    return wasSet(Metadata.RX_TIME) || timePart(0) + timePart(1) != 0;
  }

  double secondsSince(FileMetaSegment earlier) {
    return (timePart(0) - earlier.timePart(0)) + (timePart(1) - earlier.timePart(1));
  }

  private double timePart(int index) {
    if (header.get(Metadata.RX_TIME) instanceof List<?> time && time.size() == 2) {
      return time.get(index) instanceof Double real
          ? real
          : (double) Metadata.integer(time.get(index)).orElse(0);
    }
    return 0;
  }
}
