package org.polarflip.io.write.recorder;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonGenerator.Feature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.polarflip.io.format.MetadataJson;
import org.polarflip.io.format.SigMf;

/**
 * The two files of a recording that is being written. After every append, failed ones included, the
 * metadata is whole JSON and describes all the data. After a failed one, only close it.
 */
final class SigMfFiles implements Closeable {
  private static final String ENDING = "\n  ]\n}\n";

  private static final int BUFFER_BYTES = 1 << 16;

  /** A call to the framer, at a place in the data. */
  record Annotation(long start, int count, String kind, Map<String, Object> fields) {}

  private interface Writing {
    void write() throws IOException;
  }

  private final String name;
  private final SeekableByteChannel meta;
  private final OutputStream text;
  private final ByteBuffer buffer = ByteBuffer.allocate(BUFFER_BYTES);
  private final WritableByteChannel data;
  private long endingAt;
  private long dataBytes;
  private boolean annotated;

  SigMfFiles(String name, SeekableByteChannel meta, WritableByteChannel data, JsonNode settings)
      throws IOException {
    this.name = name;
    this.meta = meta;
    this.data = data;
    text = new BufferedOutputStream(Channels.newOutputStream(meta), BUFFER_BYTES);
    ObjectNode global = SigMf.Mapper.JSON.createObjectNode();
    global.put("core:datatype", "rf32_le");
    global.put("core:version", "1.2.0");
    global.put("core:recorder", "PolarFlip");
    global
        .putArray("core:extensions")
        .addObject()
        .put("name", "polarflip")
        .put("version", SigMf.VERSION + ".0.0")
        .put("optional", true);
    global.put(SigMf.VERSION_KEY, SigMf.VERSION);
    global.set(SigMf.SETTINGS_KEY, settings);
    String head =
        "{\n  \"global\": %s,\n  \"captures\": [{\"core:sample_start\": 0}],\n  \"annotations\": ["
            .formatted(global.toPrettyString().replace("\n", "\n  "));
    extendMeta(() -> text.write(head.getBytes(UTF_8)));
  }

  /** Creates the files, or empties them. If that fails, no half-written metadata is left. */
  static SigMfFiles create(Path meta, Path data, JsonNode settings) throws IOException {
    SeekableByteChannel text = Files.newByteChannel(meta, CREATE, WRITE, TRUNCATE_EXISTING);
    SeekableByteChannel values = null;
    try {
      values = Files.newByteChannel(data, CREATE, WRITE);
      return new SigMfFiles(meta.toString(), text, values, settings);
    } catch (IOException e) {
      text.close();
      removeIfRegular(meta);
      if (values != null) {
        values.close();
        removeIfRegular(data);
      }
      throw e;
    }
  }

  /** Anything but a regular file, such as a pipe or a link, is the user's and stays. */
  private static void removeIfRegular(Path file) throws IOException {
    if (Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)) {
      Files.delete(file);
    }
  }

  String name() {
    return name;
  }

  /** The bytes in both files. */
  long size() {
    return endingAt + ENDING.length() + dataBytes;
  }

  /** Annotations go first: values without theirs would replay differently. */
  void append(List<Annotation> annotations, List<byte[]> values) throws IOException {
    if (!annotations.isEmpty()) {
      extendMeta(
          () -> {
            for (Annotation annotation : annotations) {
              text.write((annotated ? ",\n    " : "\n    ").getBytes(UTF_8));
              write(annotation);
              annotated = true;
            }
          });
    }
    for (byte[] bytes : values) {
      for (int done = 0; done < bytes.length; ) {
        int step = Math.min(buffer.remaining(), bytes.length - done);
        buffer.put(bytes, done, step);
        done += step;
        if (!buffer.hasRemaining()) {
          flushData();
        }
      }
    }
    flushData();
  }

  private void flushData() throws IOException {
    dataBytes += buffer.position();
    writeAll(data, buffer.flip());
    buffer.clear();
  }

  /**
   * Writes straight to the file, since a sender's metadata may be too large to hold a second time.
   */
  private void write(Annotation annotation) throws IOException {
    try (JsonGenerator json = SigMf.Mapper.JSON.getFactory().createGenerator(text)) {
      json.disable(Feature.AUTO_CLOSE_TARGET).disable(Feature.FLUSH_PASSED_TO_STREAM);
      json.writeStartObject();
      json.writeNumberField("core:sample_start", annotation.start());
      json.writeNumberField("core:sample_count", annotation.count());
      json.writeObjectFieldStart(SigMf.EVENT_KEY);
      json.writeStringField("kind", annotation.kind());
      for (Map.Entry<String, Object> field : new TreeMap<>(annotation.fields()).entrySet()) {
        json.writeFieldName(field.getKey());
        MetadataJson.write(field.getValue(), json);
      }
      json.writeEndObject();
      json.writeEndObject();
    }
  }

  /**
   * Writes over the JSON's closing brackets and then closes it anew. On a failure it puts the
   * brackets back.
   */
  private void extendMeta(Writing more) throws IOException {
    try {
      meta.position(endingAt);
      more.write();
      text.write(ENDING.getBytes(UTF_8));
      text.flush();
      endingAt = meta.position() - ENDING.length();
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      // The file already has the room for the old ending, so this works on a full disk.
      if (endingAt > 0) {
        meta.truncate(endingAt + ENDING.length());
        writeAll(meta.position(endingAt), UTF_8.encode(ENDING));
      }
      throw e;
    }
  }

  private static void writeAll(WritableByteChannel channel, ByteBuffer bytes) throws IOException {
    while (bytes.hasRemaining()) {
      channel.write(bytes);
    }
  }

  @Override
  public void close() throws IOException {
    try (meta) {
      data.close();
    }
  }
}
