package org.polarflip.io.read;

import org.jspecify.annotations.Nullable;
import org.polarflip.frame.SampleType;

/**
 * The user's settings, which a reader goes by where a recording does not describe itself.
 *
 * @param frameLength the numbers in a frame, if their type is real
 * @param frameSymbols the same if it is complex
 * @param paired whether the user has said that numbers are I and Q in turn
 * @param syncTag the key of the tags that mark frames
 */
public record ReadHints(
    @Nullable SampleType format,
    int frameLength,
    int frameSymbols,
    boolean paired,
    @Nullable String syncTag) {
  /** The elements in a frame. */
  public int frameElements(boolean complex) {
    return complex ? frameSymbols : frameLength;
  }

  /** Whether a table of this shape is taken to have a frame in each column. */
  public boolean framesInColumns(long rows, long columns, boolean complex) {
    boolean symbolInEachRow = paired && !complex && columns == 2;
    return rows == frameElements(complex) && columns != rows && !symbolInEachRow;
  }
}
