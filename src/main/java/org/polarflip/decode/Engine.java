package org.polarflip.decode;

import java.util.function.Supplier;
import org.polarflip.Internal;
import org.polarflip.code.PolarCode;

/** A way to decode polar codes. */
public interface Engine {
  /**
   * Does the work that all decoders of a code share.
   *
   * @return a thread-safe maker of decoders
   */
  Supplier<Decoder> plan(PolarCode code, DecoderSettings settings);

  /** One line for users, which says so when the engine runs slower than it could. */
  String description();

  /** Whether its decoders heed {@link JobRequest#askForList}. */
  @Internal
  default boolean servesListPasses() {
    return false;
  }

  /** The most extra attempts that a default may ask of it, where so many bits check a frame. */
  @Internal
  default int safeAttempts(double checkBits) {
    return DecoderSettings.safeAttempts(checkBits);
  }
}
