package org.polarflip.io.read;

import java.io.Closeable;
import java.io.IOException;
import org.polarflip.frame.FrameIntake;
import org.polarflip.frame.Framer;

/** One format's reader. The stream of bytes belongs to whoever opened it. */
public interface Recording extends Closeable {
  /** Gives the framer a bounded amount; returns false at the end. */
  boolean read(Framer framer, FrameIntake intake) throws IOException;

  /** Whether its type says that the values are I and Q in turn. */
  default boolean complex() {
    return false;
  }

  /**
   * Whether the values show that both I and Q hold soft bits, although the user has not said so.
   */
  default boolean evidentlyQpsk() {
    return false;
  }

  /** Values a second, I and Q both counted; 0 if the recording does not say. */
  default double sampleRate() {
    return 0;
  }

  /**
   * The factor by which the true rate differs from {@link #sampleRate}, as it can in File Meta. The
   * search may read the recording to its end.
   */
  default double findRelativeRate() throws IOException {
    return 1;
  }

  /** Whether the present {@link #sampleRate} has the relative rate in it already. */
  default boolean rateIsFinal() {
    return true;
  }

  /** Whether the recording declares its sample type, so that {@code --format} does not apply. */
  default boolean declaresSampleType() {
    return true;
  }

  @Override
  default void close() throws IOException {}
}
