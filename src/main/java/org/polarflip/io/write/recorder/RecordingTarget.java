package org.polarflip.io.write.recorder;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.polarflip.BadInputException;
import org.polarflip.io.format.SigMf;
import org.polarflip.io.write.DiskBudget;
import org.polarflip.io.write.OutputFile;
import org.polarflip.io.write.PartSeries;
import org.polarflip.io.write.RunFiles;
import org.polarflip.util.FileErrors;
import org.polarflip.util.FileNames;

/** Where a recording goes: one pair of SigMF files, or a series of numbered pairs. */
public interface RecordingTarget {
  String FLAG = "--record";

  /** Creates the next part, after the one before is closed. */
  SigMfFiles open(JsonNode settings) throws IOException;

  /** The open part has grown by so many bytes. */
  default void grown(long bytes) {}

  /**
   * Checks a place, and changes nothing there yet.
   *
   * @param name either file's name, or their stem
   */
  static RecordingTarget reserve(Path name, RunFiles files, DiskBudget budget) {
    if (budget.rotation().isOn()) {
      return new Series(SigMf.sibling(name, ""), budget);
    }
    Path stamped = Path.of(PartSeries.stamped(name.toString()));
    Path meta = SigMf.sibling(stamped, SigMf.META);
    Path data = SigMf.sibling(stamped, SigMf.DATA);
    refuseRecording(meta, data);
    for (Path file : List.of(meta, data)) {
      OutputFile.check(file, FLAG, files);
    }
    return settings -> {
      refuseRecording(meta, data);
      return SigMfFiles.create(meta, data, settings);
    };
  }

  /** Refuses to write over a recording, unless it is one of ours that has no data. */
  private static void refuseRecording(Path meta, Path data) {
    for (Path file : List.of(data, meta)) {
      Path found = FileNames.findPlainOrCompressed(file.toString()).orElse(file);
      if (holdsBytes(found) && !(found.equals(meta) && isUnused(meta, data))) {
        throw new BadInputException(
            found
                + " already holds a recording; remove it, choose another name, or put {time} in the name");
      }
    }
  }

  private static boolean holdsBytes(Path file) {
    return Files.isRegularFile(file) && file.toFile().length() > 0;
  }

  /** Whether the metadata starts as the recorder writes it. The caller has found no data. */
  private static boolean isUnused(Path meta, Path data) {
    try (JsonParser json = SigMf.Mapper.JSON.createParser(meta.toFile())) {
      if (!Files.exists(data)
          || json.nextToken() != JsonToken.START_OBJECT
          || !"global".equals(json.nextFieldName())
          || json.nextToken() != JsonToken.START_OBJECT) {
        return false;
      }
      JsonNode global = SigMf.Mapper.JSON.readTree(json);
      int version = global.path(SigMf.VERSION_KEY).asInt();
      return version >= 1 && version <= SigMf.VERSION;
    } catch (IOException unreadable) {
      return false;
    }
  }

  /** Numbered parts, which go on from the highest number that is there. */
  final class Series implements RecordingTarget {
    private final PartSeries parts;
    private List<Path> open = List.of();

    private Series(Path stem, DiskBudget budget) {
      parts = new PartSeries(stem, List.of(SigMf.META, SigMf.DATA), budget);
      parts.check();
    }

    @Override
    public SigMfFiles open(JsonNode settings) throws IOException {
      boolean first = open.isEmpty();
      if (first) {
        parts.begin();
      } else {
        parts.finish(open);
      }
      String part = parts.nextName();
      open = parts.files(part);
      try {
        return create(part, settings);
      } catch (IOException e) {
        // A full disk's exception names no file, and the writer knows only the previous part.
        throw first
            ? e
            : new FileSystemException(open.get(0).toString(), null, FileErrors.reason(e));
      }
    }

    private SigMfFiles create(String part, JsonNode settings) throws IOException {
      // Fails if another receiver has just taken the name.
      Files.createFile(open.get(0));
      SigMfFiles files = SigMfFiles.create(open.get(0), open.get(1), settings);
      try {
        parts.own(part);
      } catch (IOException e) {
        files.close();
        throw e;
      }
      return files;
    }

    @Override
    public void grown(long bytes) {
      parts.grow(bytes);
    }
  }
}
