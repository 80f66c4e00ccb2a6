package org.polarflip.io.read;

import org.polarflip.BadInputException;

/** Refusals that several recording formats share. */
public final class RecordingErrors {
  private RecordingErrors() {}

  public static BadInputException damaged(String name, String problem) {
    return new BadInputException(
        "%s is damaged: %s; copy or record it again".formatted(name, problem));
  }
}
