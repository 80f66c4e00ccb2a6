package org.polarflip.frame;

/** The absence of a value in a frame's metadata. */
public enum Nil {
  NIL
}
