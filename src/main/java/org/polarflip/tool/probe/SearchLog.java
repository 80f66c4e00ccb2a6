package org.polarflip.tool.probe;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What one probe has tried. The count of settings decides how much evidence a match needs, and the
 * notes are printed if nothing decodes. Each step adds its own note as it runs, so nothing untried
 * is claimed.
 */
final class SearchLog {
  private final Map<String, Set<String>> tried = new LinkedHashMap<>();
  private long settingsTried;
  private @Nullable FittingCode fittingCode;
  private double fittingBits;

  /** Counts settings that were tried, each of which could have matched by chance. */
  void countSettings(int settings) {
    settingsTried += settings;
  }

  long settingsTried() {
    return settingsTried;
  }

  void note(String topic, Object choice) {
    tried.computeIfAbsent(topic, unused -> new LinkedHashSet<>()).add(choice.toString());
  }

  /** A line for each topic. */
  List<String> lines() {
    return tried.entrySet().stream()
        .map(
            topic -> {
              boolean words = topic.getValue().stream().anyMatch(choice -> choice.contains(" "));
              return topic.getKey() + ": " + String.join(words ? "; " : " ", topic.getValue());
            })
        .toList();
  }

  /** Keeps the code whose frozen bits fit best, by its mean {@link FittedCodeWord#fitBits}. */
  void noteFittingCode(FittingCode code, double bits) {
    if (code.certain() && bits > fittingBits) {
      fittingBits = bits;
      fittingCode = code;
    }
  }

  Optional<FittingCode> fittingCode() {
    return Optional.ofNullable(fittingCode);
  }
}
