package org.polarflip.nr;

/** The downlink interleaves a block before coding, the uplink after rate matching. */
enum Direction {
  DOWNLINK(512),
  UPLINK(1024);

  private final int maxLength;

  Direction(int maxLength) {
    this.maxLength = maxLength;
  }

  /** The largest N. */
  int maxLength() {
    return maxLength;
  }
}
