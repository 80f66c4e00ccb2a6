package org.polarflip.file;

import org.polarflip.BadInputException;

/** Refusals that several recording formats share. */
final class RecordingErrors {
  private RecordingErrors() {}

  static BadInputException damaged(String name, String problem) {
    return new BadInputException(
        "%s is damaged: %s; copy or record it again".formatted(name, problem));
  }
}
