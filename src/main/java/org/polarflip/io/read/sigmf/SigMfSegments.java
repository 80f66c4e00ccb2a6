package org.polarflip.io.read.sigmf;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import java.io.Closeable;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.polarflip.frame.FrameIntake;
import org.polarflip.io.format.MetadataJson;
import org.polarflip.io.format.MetadataJsonV1;
import org.polarflip.io.format.SigMf;
import org.polarflip.io.read.RecordingErrors;

/** The captures or the annotations of a SigMF recording, one at a time, however many there are. */
final class SigMfSegments implements Closeable {
  private static final Set<String> USED =
      Set.of(
          "core:sample_start",
          "core:sample_count",
          "core:label",
          "core:header_bytes",
          "core:global_index",
          "core:datetime");

  /** The fields of a capture or annotation that a replay uses, and those of its recorded event. */
  record Segment(Map<String, Object> fields) {
    long number(String key, long otherwise) {
      Object value = fields.get(key);
      if (value instanceof String text && text.matches("\\d{1,18}")) {
        return Long.parseLong(text);
      }
      return value instanceof Number number ? number.longValue() : otherwise;
    }

    String text(String key) {
      return fields.get(key) instanceof String text ? text : "";
    }

    boolean has(String key) {
      return fields.containsKey(key);
    }

    long start() {
      return number("core:sample_start", 0);
    }
  }

  private final SigMfMeta meta;
  private final String section;
  private @Nullable JsonParser json;
  private @Nullable Segment due;

  SigMfSegments(SigMfMeta meta, String section) {
    this.meta = meta;
    this.section = section;
  }

  /** The next one to apply, which {@link #advance} has read; null past the last. */
  @Nullable Segment due() {
    return due;
  }

  void advance(FrameIntake intake) throws IOException {
    due = null;
    try {
      JsonParser parser = json;
      if (parser == null) {
        parser = meta.parser();
        json = parser;
        if (!findSection(parser)) {
          return;
        }
      }
      due = parser.nextToken() == JsonToken.START_OBJECT ? read(parser) : null;
    } catch (JsonProcessingException e) {
      intake.notice(
          "json",
          "warning: %s; till then, later %s are left out".formatted(meta.notJson(e), section));
    } catch (IllegalArgumentException e) {
      throw RecordingErrors.damaged(meta.file().toString(), "an annotation's value is impossible");
    }
  }

  private boolean findSection(JsonParser parser) throws IOException {
    while (parser.nextToken() == JsonToken.FIELD_NAME && !parser.currentName().equals(section)) {
      parser.nextToken();
      parser.skipChildren();
    }
    return parser.nextToken() == JsonToken.START_ARRAY;
  }

  private Segment read(JsonParser parser) throws IOException {
    Map<String, Object> fields = new HashMap<>();
    while (parser.nextToken() == JsonToken.FIELD_NAME) {
      String key = parser.currentName();
      JsonToken first = parser.nextToken();
      if (first == JsonToken.START_OBJECT
          && meta.isFromPolarFlip()
          && key.equals(SigMf.EVENT_KEY)) {
        fields.put(key, true);
        readEvent(parser, fields);
      } else if (first.isScalarValue() && USED.contains(key)) {
        fields.put(key, first.isNumeric() ? parser.getNumberValue() : MetadataJson.read(parser));
      } else {
        parser.skipChildren();
      }
    }
    return new Segment(fields);
  }

  private void readEvent(JsonParser parser, Map<String, Object> fields) throws IOException {
    while (parser.nextToken() == JsonToken.FIELD_NAME) {
      String key = parser.currentName();
      parser.nextToken();
      fields.put(
          key,
          meta.version() == 1
              ? MetadataJsonV1.read(SigMf.Mapper.JSON.readTree(parser))
              : MetadataJson.read(parser));
    }
  }

  @Override
  public void close() throws IOException {
    if (json != null) {
      json.close();
    }
  }
}
