package org.polarflip.io.read.sigmf;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.polarflip.BadInputException;
import org.polarflip.frame.SampleType;
import org.polarflip.io.format.SampleTypes;
import org.polarflip.io.format.SigMf;
import org.polarflip.io.read.Compression;
import org.polarflip.util.FileErrors;
import org.polarflip.util.FileNames;
import org.polarflip.util.JsonText;
import org.polarflip.util.TextFiles;

/**
 * The global part of a SigMF recording's metadata. The captures and annotations may be countless,
 * so {@link SigMfSegments} reads those one by one.
 */
public final class SigMfMeta {
  /** How much of broken metadata is searched for the name of a data file. A round figure. */
  private static final int HEAD_BYTES = 1 << 20;

  private static final Pattern NO_NUMBER = Pattern.compile("token '([-+]?(NaN|Infinity|INF))'");

  private static final Pattern DATATYPE =
      Pattern.compile("(?:r|(?=c))(c?[fiu]\\d{1,2})(?:_(le|be))?");

  private final Path file;
  private JsonNode global = MissingNode.getInstance();
  private boolean abandoned;

  private SigMfMeta(Path file) {
    this.file = file;
  }

  /** The metadata of a recording that is named by either of its files or by their common stem. */
  public static Optional<SigMfMeta> of(Path recording) {
    String name = FileNames.uncompressed(recording.toString());
    if (name.equals("-")) {
      return Optional.empty();
    }
    if (name.endsWith(SigMf.META) || name.endsWith(SigMf.DATA) || !Files.exists(recording)) {
      return FileNames.findPlainOrCompressed(SigMf.sibling(recording, SigMf.META).toString())
          .map(meta -> read(meta).checked());
    }
    return Stream.of(name.replaceFirst("\\.[^./\\\\]*$", ""), name)
        .flatMap(stem -> FileNames.findPlainOrCompressed(stem + SigMf.META).stream())
        .flatMap(meta -> ifItNames(Path.of(name), meta).stream())
        .findFirst();
  }

  /**
   * The metadata in a file, if its core:dataset names this data. Metadata that is broken is an
   * error only if it mentions the data's name, since it may belong to another recording.
   */
  private static Optional<SigMfMeta> ifItNames(Path data, Path file) {
    String wanted = String.valueOf(data.getFileName());
    SigMfMeta meta;
    try {
      meta = read(file);
    } catch (BadInputException e) {
      if (mentions(file, wanted)) {
        throw e;
      }
      return Optional.empty();
    }
    return FileNames.uncompressed(meta.dataset()).equals(wanted)
        ? Optional.of(meta.checked())
        : Optional.empty();
  }

  private static boolean mentions(Path file, String name) {
    try (InputStream in = Compression.open(file)) {
      return new String(in.readNBytes(HEAD_BYTES), UTF_8).contains('"' + name + '"');
    } catch (IOException | BadInputException e) {
      return false;
    }
  }

  private static SigMfMeta read(Path file) {
    SigMfMeta meta = new SigMfMeta(file);
    if (file.toFile().length() == 0 && Files.isRegularFile(file)) {
      if (meta.data().toFile().length() > 0) {
        throw meta.refusal("is empty; leave it out, or rename its data and give --format");
      }
      meta.abandoned = true;
      return meta;
    }
    try (JsonParser json = meta.parser()) {
      Compression.verify(file);
      boolean pastCaptures = false;
      while ((meta.global.isMissingNode() || !pastCaptures)
          && json.nextToken() == JsonToken.FIELD_NAME) {
        String key = json.currentName();
        json.nextToken();
        if (key.equals("global")) {
          meta.global = SigMf.Mapper.JSON.readTree(json);
        } else {
          json.skipChildren();
        }
        pastCaptures |= key.equals("captures");
      }
    } catch (JsonProcessingException e) {
      File data = SigMf.sibling(file, SigMf.DATA).toFile();
      meta.abandoned = data.isFile() && data.length() == 0;
      if (!meta.abandoned) {
        throw new BadInputException(meta.notJson(e), e);
      }
    } catch (IOException e) {
      throw FileErrors.cannotRead(file, "metadata", e);
    }
    return meta;
  }

  /** A parser that stands on the opening brace. */
  JsonParser parser() throws IOException {
    JsonParser json = SigMf.Mapper.JSON.createParser(TextFiles.reader(Compression.open(file)));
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

  /** Where the file is not JSON, why, and what to do. */
  String notJson(JsonProcessingException cause) {
    JsonLocation at = cause.getLocation();
    String place = "%s, line %d".formatted(file, at == null ? 1 : at.getLineNr());
    String reason = String.valueOf(cause.getOriginalMessage());
    Matcher token = NO_NUMBER.matcher(reason);
    return token.find()
        ? "%s has %s, which JSON does not allow; write a number or null in its place"
            .formatted(place, token.group(1))
        : "%s is not JSON (%s); correct it".formatted(place, JsonText.reason(cause));
  }

  private SigMfMeta checked() {
    if (isFromPolarFlip() && (version() < 1 || version() > SigMf.VERSION)) {
      throw refusal(
          "is a recording of version %s, but this PolarFlip reads 1 to %d; use a newer PolarFlip"
              .formatted(TextFiles.quoted(global.path(SigMf.VERSION_KEY).asText()), SigMf.VERSION));
    }
    if (global.path("core:num_channels").asInt(1) != 1) {
      throw refusal("interleaves several channels; save the one with the soft bits alone");
    }
    return this;
  }

  /** The version that PolarFlip recorded it in; 0 if another program made it. */
  public int version() {
    return global.path(SigMf.VERSION_KEY).asInt();
  }

  /** The settings that it was recorded under, keyed as in a profile; missing if there are none. */
  public JsonNode settings() {
    return global.path(SigMf.SETTINGS_KEY);
  }

  public Path file() {
    return file;
  }

  /**
   * Whether its writer got no further than creating it, as with a full disk or a crash: the
   * metadata is empty or cut short, and there is no data.
   */
  public boolean isAbandoned() {
    return abandoned;
  }

  /** Whether PolarFlip wrote it, so that the annotations are its own events. */
  public boolean isFromPolarFlip() {
    return global.has(SigMf.VERSION_KEY);
  }

  private String dataset() {
    return global.path("core:dataset").asText("");
  }

  public Path data() {
    String dataset = dataset();
    if (dataset.matches("(?s).*[/\\\\\\p{Cc}].*")) {
      throw refusal("has a core:dataset that is no plain file name; put the data beside it");
    }
    Path data = dataset.isEmpty() ? SigMf.sibling(file, SigMf.DATA) : file.resolveSibling(dataset);
    return FileNames.findPlainOrCompressed(data.toString()).orElse(data);
  }

  SampleType type() {
    String datatype = global.path("core:datatype").asText("").strip();
    Matcher parts = DATATYPE.matcher(datatype);
    Optional<SampleType> type =
        parts.matches()
            ? SampleTypes.of(parts.group(1), "be".equals(parts.group(2)))
            : Optional.empty();
    return type.orElseThrow(
        () ->
            refusal(
                "has the core:datatype %s; use rf32_le, cf32_le, ri16_le, ri8, ru8 or the like"
                    .formatted(TextFiles.quoted(datatype))));
  }

  /** Samples a second; 0 if it does not say. */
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

  /** The SHA-512 of the decompressed data, in hex; empty if it is not given. */
  String checksum() {
    boolean ofPackedData = !FileNames.uncompressed(dataset()).equals(dataset());
    return ofPackedData ? "" : global.path("core:sha512").asText("").strip();
  }

  /** The extensions without which, says the recording, it cannot be understood. */
  List<String> unknownRequiredExtensions() {
    return global
        .path("core:extensions")
        .valueStream()
        .filter(extension -> !extension.path("optional").asBoolean(true))
        .map(extension -> extension.path("name").asText())
        .filter(name -> !name.equals("polarflip"))
        .toList();
  }

  private BadInputException refusal(String problem) {
    return new BadInputException(file + " " + problem);
  }
}
