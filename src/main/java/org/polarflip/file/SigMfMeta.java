package org.polarflip.file;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.polarflip.BadInputException;
import org.polarflip.Internal;
import org.polarflip.frame.SampleType;

/** A SigMF recording's metadata, but for the annotations, of which there may be any number. */
@Internal
public final class SigMfMeta {
  static final String META = ".sigmf-meta";
  static final String DATA = ".sigmf-data";

  /** The version of what PolarFlip adds to SigMF. */
  static final int VERSION = 1;

  static final String VERSION_KEY = "polarflip:version";
  static final String SETTINGS_KEY = "polarflip:settings";

  /** A key in a sender's metadata may be as long as any other text. */
  static final ObjectMapper JSON =
      new ObjectMapper(
          JsonFactory.builder()
              .streamReadConstraints(StreamReadConstraints.builder().maxNameLength(1 << 24).build())
              .build());

  private static final Pattern SUFFIX = Pattern.compile("\\.sigmf(-meta|-data(\\.gz)?)?$");
  private static final Pattern DATATYPE = Pattern.compile("r([fiu]\\d{1,2})(?:_(le|be))?");

  private final Path file;
  private JsonNode global = MissingNode.getInstance();
  private JsonNode captures = MissingNode.getInstance();

  private SigMfMeta(Path file) {
    this.file = file;
  }

  /** The metadata of a recording that is named by either of its files or by their common stem. */
  public static Optional<SigMfMeta> of(Path recording) {
    String name = recording.toString();
    Path meta = sibling(recording, META);
    boolean named = name.endsWith(META) || name.endsWith(DATA) || name.endsWith(DATA + ".gz");
    if (name.equals("-") || !(named || !Files.exists(recording))) {
      return Optional.empty();
    }
    return Files.exists(meta) ? Optional.of(read(meta)) : Optional.empty();
  }

  static Path sibling(Path recording, String suffix) {
    return Path.of(SUFFIX.matcher(recording.toString()).replaceFirst("") + suffix);
  }

  private static SigMfMeta read(Path file) {
    SigMfMeta meta = new SigMfMeta(file);
    try (JsonParser json = meta.parser()) {
      while ((meta.global.isMissingNode() || meta.captures.isMissingNode())
          && json.nextToken() == JsonToken.FIELD_NAME) {
        String key = json.currentName();
        json.nextToken();
        switch (key) {
          case "global" -> meta.global = JSON.readTree(json);
          case "captures" -> meta.captures = JSON.readTree(json);
          default -> json.skipChildren();
        }
      }
    } catch (JsonProcessingException e) {
      throw new BadInputException(meta.notJson(e) + "; correct it", e);
    } catch (IOException e) {
      throw FileErrors.cannotRead(file, "metadata", e);
    }
    meta.check();
    return meta;
  }

  /** A parser that stands on the opening brace. */
  JsonParser parser() throws IOException {
    JsonParser json = JSON.createParser(TextFiles.reader(Files.newInputStream(file)));
    try {
      if (json.nextToken() != JsonToken.START_OBJECT) {
        throw refusal("is no JSON object; SigMF metadata starts with {");
      }
      return json;
    } catch (IOException | RuntimeException e) {
      json.close();
      throw e;
    }
  }

  String notJson(JsonProcessingException cause) {
    JsonLocation at = cause.getLocation();
    return "%s, line %d is not JSON (%s)"
        .formatted(
            file, at == null ? 1 : at.getLineNr(), TextFiles.quoted(cause.getOriginalMessage()));
  }

  private void check() {
    JsonNode version = global.path(VERSION_KEY);
    if (!version.isMissingNode() && version.asInt() != VERSION) {
      throw refusal(
          "is a recording of version %s, but this PolarFlip reads version %d; use a newer PolarFlip"
              .formatted(TextFiles.quoted(version.asText()), VERSION));
    }
    if (global.path("core:num_channels").asInt(1) != 1) {
      throw refusal("interleaves several channels; save the one with the soft bits alone");
    }
  }

  /** The settings that it was recorded under, keyed as in a profile; missing if there are none. */
  public JsonNode settings() {
    return global.path(SETTINGS_KEY);
  }

  public Path file() {
    return file;
  }

  /** Whether PolarFlip wrote it, so that the annotations are its own events. */
  boolean own() {
    return global.has(VERSION_KEY);
  }

  Path data() {
    String dataset = global.path("core:dataset").asText("");
    if (dataset.matches("(?s).*[/\\\\\\p{Cc}].*")) {
      throw refusal("has a core:dataset that is no plain file name; put the data beside it");
    }
    Path data = dataset.isEmpty() ? sibling(file, DATA) : file.resolveSibling(dataset);
    Path packed = Path.of(data + ".gz");
    return !Files.exists(data) && Files.exists(packed) ? packed : data;
  }

  SampleType type() {
    String datatype = global.path("core:datatype").asText("").strip();
    if (datatype.matches("c[fiu]\\d+.*")) {
      throw RecordingErrors.complex(
          file.toString(), "core:datatype is " + TextFiles.quoted(datatype));
    }
    Matcher parts = DATATYPE.matcher(datatype);
    Optional<SampleType> type =
        parts.matches()
            ? SampleTypes.of(parts.group(1), "be".equals(parts.group(2)))
            : Optional.empty();
    return type.orElseThrow(
        () ->
            refusal(
                "has the core:datatype %s; soft bits are rf32_le, rf64_le, ri16_le, ri8, ru8 or the like"
                    .formatted(TextFiles.quoted(datatype))));
  }

  /** Values a second; 0 if it does not say. */
  double sampleRate() {
    return global.path("core:sample_rate").asDouble(0);
  }

  /** The index that the metadata gives the first value in the data. */
  long offset() {
    return global.path("core:offset").asLong(0);
  }

  long trailingBytes() {
    return global.path("core:trailing_bytes").asLong(0);
  }

  JsonNode captures() {
    return captures;
  }

  private BadInputException refusal(String problem) {
    return new BadInputException(file + " " + problem);
  }
}
