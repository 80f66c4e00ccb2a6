package org.polarflip.file;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.polarflip.BadInputException;

/**
 * The two files of a recording that is being written. After every append, failed ones included, the
 * metadata is whole JSON and describes all the data.
 */
final class SigMfFiles implements Closeable {
  private static final String ENDING = "\n  ]\n}\n";

  private final SeekableByteChannel meta;
  private final WritableByteChannel data;
  private long endingAt;
  private boolean annotated;

  SigMfFiles(SeekableByteChannel meta, WritableByteChannel data, JsonNode settings)
      throws IOException {
    this.meta = meta;
    this.data = data;
    ObjectNode global = SigMfMeta.JSON.createObjectNode();
    global.put("core:datatype", "rf32_le");
    global.put("core:version", "1.2.0");
    global.put("core:recorder", "PolarFlip");
    global
        .putArray("core:extensions")
        .addObject()
        .put("name", "polarflip")
        .put("version", SigMfMeta.VERSION + ".0.0")
        .put("optional", true);
    global.put(SigMfMeta.VERSION_KEY, SigMfMeta.VERSION);
    global.set(SigMfMeta.SETTINGS_KEY, settings);
    extendMeta(
        "{\n  \"global\": %s,\n  \"captures\": [{\"core:sample_start\": 0}],\n  \"annotations\": ["
            .formatted(global.toPrettyString().replace("\n", "\n  ")));
  }

  static SigMfFiles create(Path name, JsonNode settings) {
    Path data = SigMfMeta.sibling(name, SigMfMeta.DATA);
    Path meta = SigMfMeta.sibling(name, SigMfMeta.META);
    try {
      if (Files.isRegularFile(data) && Files.size(data) > 0) {
        throw new BadInputException(
            data
                + " already holds a recording; remove it, choose another name, or put {time} in the name");
      }
      return new SigMfFiles(
          Files.newByteChannel(meta, CREATE, WRITE, TRUNCATE_EXISTING),
          Files.newByteChannel(data, CREATE, WRITE),
          settings);
    } catch (IOException e) {
      throw FileErrors.cannotWrite(meta, e);
    }
  }

  /** Annotations go first: values without theirs would replay differently. */
  void append(List<String> annotations, ByteBuffer values) throws IOException {
    if (!annotations.isEmpty()) {
      extendMeta((annotated ? "," : "") + "\n    " + String.join(",\n    ", annotations));
      annotated = true;
    }
    writeAll(data, values);
  }

  private void extendMeta(String text) throws IOException {
    try {
      writeAll(meta.position(endingAt), UTF_8.encode(text + ENDING));
      endingAt = meta.position() - ENDING.length();
    } catch (IOException e) {
      // The old ending's room is still the file's, so this works on a full disk.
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
