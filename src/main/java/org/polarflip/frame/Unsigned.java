package org.polarflip.frame;

/** An unsigned 64-bit integer in a frame's metadata. */
public record Unsigned(long bits) {
  @Override
  public String toString() {
    return Long.toUnsignedString(bits);
  }
}
