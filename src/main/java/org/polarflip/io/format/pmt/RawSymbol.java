package org.polarflip.io.format.pmt;

import java.nio.charset.StandardCharsets;
import org.polarflip.frame.MetadataSize;

/**
 * A symbol whose bytes are not UTF-8, as C++ blocks can make them.
 *
 * @param latin1 one character for each byte
 */
public record RawSymbol(String latin1) implements PmtOnly {
  byte[] bytes() {
    return latin1.getBytes(StandardCharsets.ISO_8859_1);
  }

  @Override
  public String toString() {
    return new String(bytes(), StandardCharsets.UTF_8);
  }

  @Override
  public long heapBytes() {
    return MetadataSize.OBJECT_BYTES + MetadataSize.of(latin1);
  }
}
