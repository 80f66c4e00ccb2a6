package org.polarflip.receiver;

/** What a receiver does when frames come faster than it decodes them. */
public enum Overload {
  /** Stop reading until there is room. Nothing is lost: for recordings. */
  WAIT,
  /** Give up flip attempts first, then the oldest frames: for input that cannot wait. */
  SHED
}
