package org.polarflip.file;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.frame.FrameIntake;
import org.polarflip.frame.Framer;
import org.polarflip.frame.SampleType;
import org.polarflip.frame.SoftFrame;

/**
 * SigMF data with its captures and annotations, each applied when the data reaches it. A label
 * becomes a tag; what the {@link Recorder} wrote becomes the call that it stands for.
 */
final class SigMfRecording implements Recording {
  private static final String START = "core:sample_start";
  private static final int MAX_FRAME_VALUES = 1 << 22;
  private static final int STEPS_PER_READ = 1024;

  private final SigMfMeta meta;
  private final String name;
  private final InputStream data;
  private final SampleType type;
  private final RawRecording values;
  private final JsonParser json;
  private final Iterator<JsonNode> captures;
  private @Nullable JsonNode capture;
  private @Nullable JsonNode annotation;
  private boolean opened;
  private boolean indexed;
  private long indexOrigin;
  private long valueBytes;
  private long bytesLeft;

  /** Takes the data's size in bytes, or -1, which only the count of trailing bytes needs. */
  SigMfRecording(SigMfMeta meta, InputStream data, long size) throws IOException {
    this.meta = meta;
    this.data = data;
    name = meta.file().toString();
    type = meta.type();
    values = new RawRecording(data, type);
    bytesLeft =
        meta.trailingBytes() > 0 && size >= 0 ? size - meta.trailingBytes() : Long.MAX_VALUE;
    captures = meta.captures().iterator();
    capture = captures.hasNext() ? captures.next() : null;
    json = meta.parser();
  }

  @Override
  public boolean read(Framer framer, FrameIntake intake) throws IOException {
    if (!opened) {
      annotation = nextAnnotation(intake);
    }
    long end = valueBytes + (long) RawRecording.CHUNK_VALUES * type.bytes();
    for (int step = 0; step < STEPS_PER_READ && valueBytes < end; step++) {
      if (!step(framer, intake)) {
        return false;
      }
    }
    return true;
  }

  private boolean step(Framer framer, FrameIntake intake) throws IOException {
    JsonNode due = capture;
    if (due != null && bytesUntil(due) <= 0) {
      capture = captures.hasNext() ? captures.next() : null;
      beginCapture(due, framer, intake);
      return true;
    }
    due = annotation;
    if (due != null && bytesUntil(due) <= 0) {
      annotation = nextAnnotation(intake);
      return apply(due, framer, intake);
    }
    long most = Math.min(bytesLeft, Math.min(bytesUntil(capture), bytesUntil(annotation)));
    int count = most <= 0 ? -1 : values.copy(most, framer, intake);
    valueBytes += count;
    bytesLeft -= count;
    return count >= 0;
  }

  private long bytesUntil(@Nullable JsonNode segment) {
    if (segment == null) {
      return Long.MAX_VALUE;
    }
    long start = segment.path(START).asLong(0) - meta.offset();
    return Math.max(0, Math.min(start, 1L << 56)) * type.bytes() - valueBytes;
  }

  private void beginCapture(JsonNode segment, Framer framer, FrameIntake intake)
      throws IOException {
    long header = segment.path("core:header_bytes").asLong(0);
    for (; header > 0 && data.read() >= 0; header--) {
      bytesLeft--;
    }
    long index = segment.path("core:global_index").asLong(-1);
    if (index >= 0 && index < 1L << 62) {
      // The recording is taken to begin on a frame, whatever number its first value had.
      indexOrigin = indexed ? indexOrigin : index - framer.position();
      indexed = true;
      long lost = index - indexOrigin - framer.position();
      if (lost > 0) {
        framer.gap(lost, intake);
      }
    }
  }

  private @Nullable JsonNode nextAnnotation(FrameIntake intake) throws IOException {
    try {
      if (!opened) {
        opened = true;
        while (json.nextToken() == JsonToken.FIELD_NAME
            && !json.currentName().equals("annotations")) {
          json.nextToken();
          json.skipChildren();
        }
        if (json.nextToken() != JsonToken.START_ARRAY) {
          return null;
        }
      }
      return json.nextToken() == JsonToken.START_OBJECT ? SigMfMeta.JSON.readTree(json) : null;
    } catch (JsonProcessingException e) {
      intake.notice("json:" + name, meta.notJson(e) + "; later annotations are left out");
      return null;
    }
  }

  private boolean apply(JsonNode event, Framer framer, FrameIntake intake) throws IOException {
    if (!meta.own() || !event.has(Recorder.EVENT)) {
      if (event.path("core:label").isTextual() && bytesUntil(event) == 0) {
        framer.tag(framer.position(), event.path("core:label").asText(), true);
      }
      return true;
    }
    JsonNode call = event.path(Recorder.EVENT);
    long index = call.path("index").asLong(-1);
    long lost = call.path("lost").asLong(-1);
    switch (call.path("kind").asText()) {
      case "tag" -> {
        require(index >= framer.position());
        framer.tag(index, call.path("key").asText(), metadata(call.path("value")));
      }
      case "gap" -> {
        require(lost >= 0 && framer.position() + lost >= 0);
        framer.gap(lost, intake);
      }
      case "restart" -> {
        require(index >= 0);
        framer.restart(index, intake);
      }
      case "unrecorded" -> intake.gap(Math.max(0, lost));
      case "frame" -> {
        return readFrame(event.path("core:sample_count").asLong(-1), call, framer, intake);
      }
      default -> throw impossible();
    }
    return true;
  }

  private boolean readFrame(long count, JsonNode call, Framer framer, FrameIntake intake)
      throws IOException {
    require(count >= 0 && count <= MAX_FRAME_VALUES);
    byte[] bytes = data.readNBytes((int) count * type.bytes());
    valueBytes += bytes.length;
    if (bytes.length < count * type.bytes()) {
      intake.notice("short:" + name, name + " ends inside a frame, which is left out");
      return false;
    }
    float[] soft = new float[(int) count];
    type.read(bytes, 0, soft, 0, soft.length);
    SoftFrame frame =
        new SoftFrame(soft)
            .link(call.path("link").asText(""))
            .streamOffset(call.path("offset").asLong(-1));
    if (call.has("id")) {
      frame.id(call.path("id").asLong());
    }
    if (call.has("time_nanos")) {
      frame.timeNanos(call.path("time_nanos").asLong());
    }
    try {
      frame.metadata(MetadataJson.readMap(call.path("metadata")));
    } catch (IllegalArgumentException e) {
      throw impossible();
    }
    framer.frame(frame, intake);
    return true;
  }

  private Object metadata(JsonNode value) {
    try {
      return MetadataJson.read(value);
    } catch (IllegalArgumentException e) {
      throw impossible();
    }
  }

  private void require(boolean possible) {
    if (!possible) {
      throw impossible();
    }
  }

  private BadInputException impossible() {
    return RecordingErrors.damaged(
        name, "the annotation at value " + valueBytes / type.bytes() + " is impossible");
  }

  @Override
  public double sampleRate() {
    return meta.sampleRate();
  }

  @Override
  public void close() throws IOException {
    json.close();
  }
}
