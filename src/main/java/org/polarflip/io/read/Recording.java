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

  /** Whether its values show that both parts hold soft bits, where the user has not said so. */
  default boolean evidentlyQpsk() {
    return false;
  }

  /** Values a second, I and Q both counted; 0 if the recording does not say. */
  default double sampleRate() {
    return 0;
  }

  /** The true rate over {@link #sampleRate}. The search may use up the recording. */
  default double findRelativeRate() throws IOException {
    return 1;
  }

  /** Whether the present {@link #sampleRate} has the relative rate in it already. */
  default boolean rateIsFinal() {
    return true;
  }

  /** Whether the recording tells its sample type, so that {@code --format} has no say. */
  default boolean declaresSampleType() {
    return true;
  }

  @Override
  default void close() throws IOException {}
}
