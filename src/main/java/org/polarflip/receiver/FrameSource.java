package org.polarflip.receiver;

import java.io.IOException;
import org.polarflip.Internal;
import org.polarflip.frame.FrameIntake;

/** Where frames come from. One thread at a time calls it. */
public interface FrameSource extends AutoCloseable {
  /**
   * Hands over a bounded amount of input, waiting for it no longer than about 100 ms.
   *
   * @return false once the input has ended
   */
  boolean poll(FrameIntake intake) throws IOException;

  /** Hands over the whole frames that the source still holds back. Called once, at a stop. */
  default void flush(FrameIntake intake) throws IOException {}

  /**
   * Whether the source was never given any input. If so, the lack of frames is no trouble to
   * report.
   */
  @Internal
  default boolean isUnused() {
    return false;
  }

  @Override
  default void close() throws IOException {}
}
