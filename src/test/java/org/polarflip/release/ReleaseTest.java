package org.polarflip.release;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.polarflip.cli.Main;

/** Holds today's build against every release. When it fails, mend the product, not the samples. */
class ReleaseTest {
  @TempDir Path scratch;

  static List<Release> releases() throws IOException {
    return Release.all();
  }

  private static void assertNone(List<String> breaks) {
    assertTrue(breaks.isEmpty(), () -> "this breaks a release:\n" + String.join("\n", breaks));
  }

  private static void assertKept(Set<String> released, Set<String> today) {
    assertFalse(released.isEmpty());
    assertNone(Facts.breaks(released, today));
  }

  @ParameterizedTest
  @MethodSource("releases")
  void javaProgramsStillCompileAndLink(Release release) throws IOException {
    assertKept(release.facts("java.txt"), JavaSurface.of(release.types()));
  }

  @ParameterizedTest
  @MethodSource("releases")
  void protobufPeersStillUnderstand(Release release) throws Exception {
    assertKept(
        release.facts("protobuf.txt"),
        ProtobufSurface.of(ProtobufSurface.schemas(release.types())));
  }

  @ParameterizedTest
  @MethodSource("releases")
  void everyCommandKeepsItsFlags(Release release) throws IOException {
    assertKept(
        release.facts("flags.txt"),
        FlagSurface.of("polarflip", Main.commandLine().getCommandSpec()));
  }

  @ParameterizedTest
  @MethodSource("releases")
  void flagsAndProfileKeysKeepTheirWordsAndMeaning(Release release) throws Exception {
    List<String> released = release.lines("calls.txt");
    try (CallList calls = new CallList(release, scratch)) {
      List<String> today =
          List.copyOf(
              calls.run(released.stream().map(line -> line.split(CallList.ARROW)[0]).toList()));
      List<String> breaks = new ArrayList<>();
      for (int i = 0; i < released.size(); i++) {
        if (!released.get(i).equals(today.get(i))) {
          breaks.add("was: " + released.get(i) + "\nnow: " + today.get(i));
        }
      }
      assertNone(breaks);
    }
  }

  /** Otherwise a flag's values and its profile key would go unchecked. */
  @ParameterizedTest
  @MethodSource("releases")
  void theCallsUseEveryFlag(Release release) throws IOException {
    Set<String> used = new TreeSet<>();
    for (String line : release.lines("calls.txt")) {
      List<String> words = Invocation.words(line.replaceAll("^parse |=\\S*", ""));
      words.forEach(word -> used.add("polarflip " + words.get(0) + " " + word));
    }
    Set<String> flags = release.facts("flags.txt");
    for (String fact : flags) {
      String[] names = fact.split(" is also ");
      if (names.length == 2 && used.contains(names[0])) {
        used.add(names[0].replaceFirst("\\S+$", names[1]));
      }
    }
    flags.removeIf(fact -> !fact.matches("polarflip \\w\\S* -\\S+") || used.contains(fact));
    flags.removeIf(
        flag -> flag.matches(".* (-h|--help|--help-all|-V|--version|--config|--verbose)"));
    assertEquals(Set.of(), flags);
  }

  @Test
  void scriptsStillFindTheirKeysColumnsMetricsAndRoutes() throws Exception {
    Map<String, String> today = Printouts.capture(scratch);
    List<String> breaks = new ArrayList<>();
    for (Release release : releases()) {
      for (Path file : Release.list(release.printed())) {
        String name = file.getFileName().toString();
        Facts.breaks(
                DocumentSurface.shape(name, Files.readString(file)),
                DocumentSurface.shape(name, today.get(name)))
            .forEach(broken -> breaks.add(release + " " + name + ": " + broken));
      }
    }
    assertNone(breaks);
  }

  @ParameterizedTest
  @MethodSource("releases")
  void recordingsGiveTheResultsThatTheyGave(Release release) throws IOException {
    StoredSamples samples = new StoredSamples(release.stored(), scratch);
    assertFalse(samples.recordings().isEmpty());
    List<String> breaks = new ArrayList<>();
    for (String name : samples.recordings()) {
      samples.checkRecording(name).forEach(broken -> breaks.add(name + ": " + broken));
    }
    assertNone(breaks);
  }

  @ParameterizedTest
  @MethodSource("releases")
  void aProfileStillDescribesItsLinks(Release release) throws IOException {
    assertNone(new StoredSamples(release.stored(), scratch).checkProfile());
  }

  static List<Release> releasesWithRotation() throws IOException {
    String firstPart = StoredSamples.ROTATED + ".000001" + StoredSamples.META;
    return releases().stream()
        .filter(release -> Files.exists(release.stored().resolve(firstPart)))
        .toList();
  }

  @ParameterizedTest
  @MethodSource("releasesWithRotation")
  void aSeriesOfRotatedPartsIsContinued(Release release) throws Exception {
    assertNone(new StoredSamples(release.stored(), scratch).checkRotatedParts());
  }

  @ParameterizedTest
  @MethodSource("releases")
  void aSavedSimulationIsMergedAndResumedWhole(Release release) throws IOException {
    assertNone(new StoredSamples(release.stored(), scratch).checkSimulation());
  }
}
