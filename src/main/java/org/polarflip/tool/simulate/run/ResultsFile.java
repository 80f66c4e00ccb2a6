package org.polarflip.tool.simulate.run;

import com.fasterxml.jackson.annotation.JsonAutoDetect.Visibility;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.annotation.PropertyAccessor;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.polarflip.BadInputException;
import org.polarflip.tool.simulate.Conditions;
import org.polarflip.tool.simulate.DecoderSpec;
import org.polarflip.tool.simulate.ErrorCounts;
import org.polarflip.tool.simulate.Row;
import org.polarflip.tool.simulate.Shard;

/** Saved simulations: JSON with a format name, a version, the shard, and its counts. */
public final class ResultsFile {
  private static final String FORMAT = "polarflip-simulation";

  /** It also stands for the frames that a seed gives: other frames need another version. */
  private static final int VERSION = 1;

  private static final ObjectMapper JSON =
      JsonMapper.builder()
          .visibility(PropertyAccessor.FIELD, Visibility.ANY)
          .propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
          .defaultSetterInfo(JsonSetter.Value.construct(Nulls.FAIL, Nulls.FAIL))
          .enable(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES)
          .build();

  record Saved(String format, int version, String shard, List<SavedPoint> points) {}

  record SavedPoint(Conditions conditions, Map<String, ErrorCounts> decoders) {}

  private ResultsFile() {}

  public static byte[] bytes(Results results) {
    Map<Conditions, SavedPoint> points = new LinkedHashMap<>();
    for (Row row : results.rows()) {
      points
          .computeIfAbsent(row.conditions(), key -> new SavedPoint(key, new LinkedHashMap<>()))
          .decoders()
          .put(row.decoder().toString(), row.counts());
    }
    Saved saved =
        new Saved(FORMAT, VERSION, results.shard().toString(), List.copyOf(points.values()));
    try {
      return JSON.writerWithDefaultPrettyPrinter().writeValueAsBytes(saved);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Reads a saved simulation.
   *
   * @throws BadInputException if it is missing, damaged, newer, or something else
   */
  public static Results read(Path file) {
    if (!Files.isRegularFile(file) || !Files.isReadable(file)) {
      throw new BadInputException("cannot read " + file + "; name a file written by --save");
    }
    try {
      JsonNode tree = JSON.readTree(file.toFile());
      if (!FORMAT.equals(tree.path("format").asText())) {
        throw new IOException("another format");
      }
      if (tree.path("version").asInt() > VERSION) {
        throw new BadInputException(
            "%s is a saved simulation of version %d, and this release reads %d; use a newer PolarFlip"
                .formatted(file, tree.path("version").asInt(), VERSION));
      }
      return results(JSON.treeToValue(tree, Saved.class));
    } catch (IOException e) {
      throw new BadInputException(
          file + " is not a saved simulation, or is damaged; name a file written by --save", e);
    }
  }

  private static Results results(Saved saved) throws IOException {
    try {
      Results results = new Results(Shard.parse(saved.shard()));
      for (SavedPoint point : saved.points()) {
        for (Map.Entry<String, ErrorCounts> entry : point.decoders().entrySet()) {
          if (!entry.getValue().consistent()) {
            throw new IOException("counts that contradict each other");
          }
          results.put(
              new Row(point.conditions(), DecoderSpec.parse(entry.getKey()), entry.getValue()));
        }
      }
      return results;
    } catch (BadInputException e) {
      throw new IOException(e);
    }
  }

  /** Adds up the shards of one run, and warns if some are missing. */
  public static Results merge(List<Path> files, Consumer<String> warnings) {
    Results merged = new Results(Shard.WHOLE);
    Map<Shard, Path> seen = new HashMap<>();
    int count = 0;
    for (Path file : files) {
      Results part = read(file);
      Path other = seen.put(part.shard(), file);
      if (other != null) {
        throw new BadInputException(
            "%s and %s are both shard %s; give each shard of one run once"
                .formatted(other, file, part.shard()));
      }
      if ((count > 0 && count != part.shard().count()) || !related(merged, part)) {
        throw new BadInputException(
            "%s (shard %s) is not from the same run as %s; run all shards with the same flags"
                .formatted(file, part.shard(), files.get(0)));
      }
      count = part.shard().count();
      part.rows().forEach(merged::add);
    }
    if (seen.size() < count) {
      warnings.accept("only %d of %d shards are merged".formatted(seen.size(), count));
    }
    return merged;
  }

  /** All shards begin with the same point, however early they were stopped. */
  private static boolean related(Results merged, Results part) {
    return merged.rows().isEmpty()
        || part.rows().isEmpty()
        || part.rows().stream()
            .anyMatch(row -> merged.counts(row.conditions(), row.decoder()).frames() > 0);
  }
}
