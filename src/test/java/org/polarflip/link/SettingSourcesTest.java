package org.polarflip.link;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.dataformat.toml.TomlMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.polarflip.BadInputException;
import org.polarflip.testing.Specs;

/** Every setting means the same from every source. A new one is covered by its examples. */
class SettingSourcesTest {
  private static final int ROUNDS = 20;
  private static final int MOST_DRAWS = 50_000;
  private static final ObjectMapper JSON = new ObjectMapper();

  @TempDir Path folder;
  private final Random random = new Random(11);

  @Test
  void flagsProfilesAndRecordingsGiveEqualSpecs() throws IOException {
    Set<Setting<?>> unseen = new HashSet<>(Topic.allSettings());
    int rounds = 0;
    for (int draw = 0; draw < MOST_DRAWS && (rounds < ROUNDS || !unseen.isEmpty()); draw++) {
      Map<String, Object> values = randomValues();
      LinkSpec spec = LinkSpec.DEFAULTS.readAll(values);
      if ((rounds < ROUNDS || unseen.stream().anyMatch(spec::has)) && isUsable(spec)) {
        throughEverySource(values, spec);
        spec.givenSettings().forEach(unseen::remove);
        rounds++;
      }
    }
    assertEquals(Set.of(), unseen, "their examples go with no other setting's");
  }

  private void throughEverySource(Map<String, Object> values, LinkSpec spec) throws IOException {
    assertEquals(spec, Specs.of(flags(values)), "flags");
    for (ObjectMapper form : List.of(new TomlMapper(), JSON)) {
      Path file = Files.writeString(folder.resolve("profile"), form.writeValueAsString(values));
      assertEquals(spec, LinkSpec.ofProfile(file), "profile");
    }
    assertEquals(spec, Specs.of(List.of("--config", folder.resolve("profile").toString())));
    LinkSpec withLink =
        spec.withLink("a b-c", Specs.of("--preset nr-uci -K 20 -E 64 --decoder sc"));
    JsonNode recorded = JSON.readTree(RecordedSpec.write(withLink).toString());
    assertEquals(withLink, RecordedSpec.read(recorded), recorded::toString);
    for (Setting<?> setting : Topic.allSettings()) {
      assertTrue(recorded.has(setting.key().replace('-', '_')), setting.key());
    }
    recorded.fieldNames().forEachRemaining(name -> assertTrue(name.matches("[A-Za-z]\\w*"), name));
  }

  /** Draws a few examples, and keeps those that contradict none before them. */
  private Map<String, Object> randomValues() {
    List<Setting<?>> settings = new ArrayList<>(Topic.allSettings());
    if (random.nextInt(4) == 0) {
      Collections.shuffle(settings, random);
    }
    Map<String, Object> values = new LinkedHashMap<>();
    for (Setting<?> setting : settings) {
      List<?> examples = setting.form().examples();
      if (random.nextInt(5) < 2) {
        values.put(setting.key(), examples.get(random.nextInt(examples.size())));
        try {
          LinkSpec.DEFAULTS.readAll(values).check();
        } catch (BadInputException e) {
          values.remove(setting.key());
        }
      }
    }
    return values;
  }

  private static boolean isUsable(LinkSpec spec) {
    try {
      RecordedSpec.write(spec);
      return true;
    } catch (BadInputException e) {
      return false;
    }
  }

  /** A list goes to a file, as it must for a flag. */
  private List<String> flags(Map<String, Object> values) throws IOException {
    List<String> flags = new ArrayList<>();
    for (Map.Entry<String, Object> entry : values.entrySet()) {
      Object value = entry.getValue();
      if (value instanceof List<?> items) {
        String text = items.stream().map(String::valueOf).collect(Collectors.joining("\n"));
        // Fractions are the parts of points, which stand two in a line.
        text = items.get(0) instanceof Double ? text.replaceAll("(.+)\n(.+)", "$1 $2") : text;
        value = Files.writeString(folder.resolve(entry.getKey()), text);
      }
      flags.add((entry.getKey().length() == 1 ? "-" : "--") + entry.getKey() + "=" + value);
    }
    return flags;
  }
}
