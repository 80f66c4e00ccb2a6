package org.polarflip.link.positions;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.FloatBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.polarflip.BadInputException;
import org.polarflip.frame.ComplexParts;
import org.polarflip.frame.Framer;
import org.polarflip.frame.SoftFrame;
import org.polarflip.io.read.Recordings;
import org.polarflip.signal.symbols.Constellation;

/** Reads the points of a constellation, from any file that could hold a recording of symbols. */
public final class ConstellationFile {
  private ConstellationFile() {}

  /** The points, as I and Q in turn. */
  public static float[] read(Path file) {
    FloatBuffer parts = FloatBuffer.allocate(2 * Constellation.MAX_POINTS);
    try (Recordings points =
        Recordings.open(List.of(file), null, () -> Framer.backToBack(2).reading(ComplexParts.IQ))) {
      for (boolean more = true; more; ) {
        more = points.poll(point -> add(point, parts, file));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return Arrays.copyOf(parts.array(), parts.position());
  }

  private static void add(SoftFrame point, FloatBuffer parts, Path file) {
    if (parts.remaining() < point.length()) {
      throw new BadInputException(
          "%s holds more than %d points, so it is no constellation"
              .formatted(file, Constellation.MAX_POINTS));
    }
    parts.put(point.values(), point.offset(), point.length());
  }
}
