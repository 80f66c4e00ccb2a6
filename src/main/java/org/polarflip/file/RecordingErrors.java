package org.polarflip.file;

import org.polarflip.BadInputException;

/** Refusals that several recording formats share. */
final class RecordingErrors {
  private RecordingErrors() {}

  static BadInputException complex(String name, String evidence) {
    return new BadInputException(
        "%s is complex IQ (%s), not soft bits; demodulate it first, as the flowgraphs in docs/gnuradio.md do"
            .formatted(name, evidence));
  }

  static BadInputException damaged(String name, String problem) {
    return new BadInputException(
        "%s is damaged: %s; copy or record it again".formatted(name, problem));
  }
}
