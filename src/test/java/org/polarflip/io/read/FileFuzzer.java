package org.polarflip.io.read;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.polarflip.BadInputException;
import org.polarflip.code.PayloadSize;
import org.polarflip.link.positions.PositionFile;

/** Jazzer's target: the first byte chooses a reader, which may refuse the rest but not crash. */
public final class FileFuzzer {
  static final int RECORDING = 0;
  static final int SIGMF = 1;
  static final int POSITIONS = 2;
  static final int PAYLOADS = 3;

  private static final int LENGTH = 32;

  /** The test's own folder, in which the fuzzer runs. */
  private static final Path FILE = Path.of("fuzzed");

  private FileFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    if (input.length == 0) {
      return;
    }
    byte[] bytes = Arrays.copyOfRange(input, 1, input.length);
    try {
      switch (input[0] & 3) {
        case RECORDING -> Saved.read(Files.write(FILE, bytes), LENGTH);
        case SIGMF -> Saved.read(Files.write(Path.of("fuzzed.sigmf-meta"), bytes), LENGTH);
        case POSITIONS ->
            PositionFile.infoPositions(
                PositionFile.numbers(Files.write(FILE, bytes)),
                "fuzzed",
                LENGTH,
                (input[0] & 4) == 0 ? PositionFile.ANY_COUNT : 4,
                (input[0] & 8) != 0);
        default -> readPayloads(new ByteArrayInputStream(bytes));
      }
    } catch (BadInputException e) {
      if (e.getMessage().lines().count() != 1) {
        throw new AssertionError("a refusal of several lines", e);
      }
    }
  }

  private static void readPayloads(InputStream in) throws IOException {
    try (PayloadFile file =
        new PayloadFile(
            "fuzzed",
            in,
            PayloadFile.Arrangement.HEX_LINES,
            new PayloadSize(13, false),
            warning -> {})) {
      for (byte[] payload = file.next(); payload != null; payload = file.next()) {
        if (payload.length != 2) {
          throw new AssertionError("a payload of " + payload.length + " bytes");
        }
      }
    }
  }
}
