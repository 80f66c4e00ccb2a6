package org.polarflip.release;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertIterableEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.polarflip.testing.Needs;

/** Holds the Python module and the Companion blocks against every release that had them. */
class PythonReleaseIT {
  static List<Release> releases() throws IOException {
    return Release.all().stream()
        .filter(release -> Files.exists(release.folder().resolve(PythonSurface.FACTS)))
        .toList();
  }

  @BeforeAll
  static void needs() {
    List.of("gnuradio", "zmq", "google/protobuf").forEach(Needs::pythonModule);
  }

  @ParameterizedTest
  @MethodSource("releases")
  void namesSignaturesAndFieldsStay(Release release) throws Exception {
    assertEquals(
        List.of(),
        Facts.breaks(release.facts(PythonSurface.FACTS), Set.copyOf(PythonSurface.facts())));
  }

  @ParameterizedTest
  @MethodSource("releases")
  void aProgramGivesWhatItGave(Release release) throws Exception {
    assertIterableEquals(
        release.lines(PythonSurface.CALLS),
        PythonSurface.outcomes(release.folder().resolve(PythonSurface.CALLS)));
  }
}
