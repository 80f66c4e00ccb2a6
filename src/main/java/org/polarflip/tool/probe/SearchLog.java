package org.polarflip.tool.probe;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.polarflip.link.LinkSpec;

/** The record of one probe. Each step notes itself as it runs, so nothing untried is claimed. */
final class SearchLog {
  private final Map<String, Set<String>> tried = new LinkedHashMap<>();
  private long settingsTried;
  private @Nullable LinkSpec fittingCode;
  private double fittingBits;

  /** Counts settings that had their chance. */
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

  /** Notes a code whose frozen bits the frames obey, by so many bits a frame beyond chance. */
  void noteFittingCode(LinkSpec code, double bits) {
    if (bits > fittingBits) {
      fittingBits = bits;
      fittingCode = code;
    }
  }

  Optional<LinkSpec> fittingCode() {
    return Optional.ofNullable(fittingCode);
  }
}
