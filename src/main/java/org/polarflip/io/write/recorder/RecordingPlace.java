package org.polarflip.io.write.recorder;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.polarflip.BadInputException;
import org.polarflip.io.read.Compression;
import org.polarflip.io.read.sigmf.SigMfMeta;
import org.polarflip.io.write.DiskBudget;
import org.polarflip.io.write.OutputFile;
import org.polarflip.io.write.PartSeries;
import org.polarflip.io.write.RunFiles;

/** Where a recording goes: one pair of SigMF files, or a series of numbered pairs. */
public interface RecordingPlace {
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
  static RecordingPlace reserve(Path name, RunFiles files, DiskBudget budget) {
    if (budget.rotation().isOn()) {
      return new Series(SigMfMeta.sibling(name, ""), budget);
    }
    Path stamped = Path.of(PartSeries.stamped(name.toString()));
    Path meta = SigMfMeta.sibling(stamped, SigMfMeta.META);
    Path data = SigMfMeta.sibling(stamped, SigMfMeta.DATA);
    refuseRecording(meta, data);
    for (Path file : List.of(meta, data)) {
      OutputFile.check(file, FLAG, files);
    }
    return settings -> {
      refuseRecording(meta, data);
      return SigMfFiles.create(meta, data, settings);
    };
  }

  /** Only what we ourselves left with no data in it may be written over. */
  private static void refuseRecording(Path meta, Path data) {
    for (Path file : List.of(data, meta)) {
      Path found = Compression.find(file.toString()).orElse(file);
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

  private static boolean isUnused(Path meta, Path data) {
    try {
      return Files.exists(data) && SigMfMeta.of(meta).filter(SigMfMeta::own).isPresent();
    } catch (BadInputException unreadable) {
      return false;
    }
  }

  /** Numbered parts, which go on from the highest number that is there. */
  final class Series implements RecordingPlace {
    private final PartSeries parts;
    private List<Path> open = List.of();

    private Series(Path stem, DiskBudget budget) {
      parts = new PartSeries(stem, List.of(SigMfMeta.META, SigMfMeta.DATA), budget);
      parts.check();
    }

    @Override
    public SigMfFiles open(JsonNode settings) throws IOException {
      if (open.isEmpty()) {
        parts.begin();
      } else {
        parts.finish(open);
      }
      String part = parts.nextName();
      open = parts.files(part);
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
