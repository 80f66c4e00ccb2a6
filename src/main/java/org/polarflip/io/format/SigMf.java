package org.polarflip.io.format;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.polarflip.util.FileNames;

/**
 * What the recorder and the reader of SigMF agree on: the names of a recording's two files, and the
 * keys that PolarFlip adds to the metadata.
 */
public final class SigMf {
  public static final String META = ".sigmf-meta";
  public static final String DATA = ".sigmf-data";

  /** The version of PolarFlip's additions that is written. Earlier versions are read too. */
  public static final int VERSION = 2;

  public static final String VERSION_KEY = "polarflip:version";
  public static final String SETTINGS_KEY = "polarflip:settings";

  /** The key of an annotation that records one call to the framer, such as a tag or a gap. */
  public static final String EVENT_KEY = "polarflip:event";

  private static final Pattern ENDING =
      Pattern.compile("\\.sigmf(-(meta|data)(" + FileNames.COMPRESSED + ")?)?$");

  /** A class of its own, so that a replay of files without metadata does not load Jackson. */
  public static final class Mapper {
    /**
     * Its limits are raised, since a key or a value in a sender's metadata may fill a message of 16
     * MiB, and bytes grow by a third as Base64.
     */
    public static final ObjectMapper JSON =
        new ObjectMapper(
            JsonFactory.builder()
                .streamReadConstraints(
                    StreamReadConstraints.builder()
                        .maxNameLength(1 << 24)
                        .maxStringLength(1 << 25)
                        .build())
                .build());

    private Mapper() {}
  }

  private SigMf() {}

  /** The file with this ending, of a recording that is named by either file or by their stem. */
  public static Path sibling(Path recording, String ending) {
    return Path.of(ENDING.matcher(recording.toString()).replaceFirst("") + ending);
  }
}
