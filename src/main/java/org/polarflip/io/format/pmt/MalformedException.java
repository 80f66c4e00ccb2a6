package org.polarflip.io.format.pmt;

/** Bytes that are not what they should be. The message says why, in one line. */
public final class MalformedException extends Exception {
  private static final long serialVersionUID = 1;

  public MalformedException(String reason) {
    // A flood of bad messages should not cost a stack trace each.
    super(reason, null, false, false);
  }

  public String reason() {
    return String.valueOf(getMessage());
  }
}
