package org.polarflip.io.read.array;

import java.io.IOException;
import java.io.InputStream;
import org.polarflip.BadInputException;
import org.polarflip.frame.FrameIntake;
import org.polarflip.frame.Framer;
import org.polarflip.io.read.RawRecording;
import org.polarflip.io.read.ReadHints;
import org.polarflip.io.read.Recording;

/** The soft values in a MAT-file, with a frame in each column or in each row. */
public final class MatRecording implements Recording {
  private final MatArray array;
  private final boolean byRows;
  private String doubt = "";
  private int next;

  public MatRecording(String name, InputStream in, ReadHints hints) throws IOException {
    array = new MatArray(name, in);
    if (array.logical()) {
      throw new BadInputException(name + " holds truth values; save the soft values as numbers");
    }
    if (array.sizes.length > 2) {
      throw new BadInputException(name + " has three or more axes; save the values as x(:)");
    }
    if (array.sizes.length < 2) {
      byRows = false;
      return;
    }
    int rows = array.sizes[0];
    int columns = array.sizes[1];
    int frame = hints.frameElements(complex());
    if (hints.paired() && !complex() && (rows == 2 || columns == 2)) {
      byRows = rows != 2;
    } else if ((rows == frame) != (columns == frame)) {
      byRows = columns == frame;
    } else {
      byRows = columns > rows;
      doubt =
          "%s: its %d x %d values do not show how frames lie, and are read %s; if that is wrong, save them as one column in the order sent"
              .formatted(name, rows, columns, byRows ? "row by row" : "column by column");
    }
  }

  @Override
  public boolean complex() {
    return array.complex();
  }

  @Override
  public boolean read(Framer framer, FrameIntake intake) {
    if (next == 0 && !doubt.isEmpty()) {
      intake.notice("mat-shape", doubt);
    }
    int count = Math.min(RawRecording.CHUNK_VALUES, array.elements() - next);
    float[] values = new float[complex() ? 2 * count : count];
    double middle = array.middle();
    for (int at = 0; at < values.length; next++) {
      int index = byRows ? next % array.sizes[1] * array.sizes[0] + next / array.sizes[1] : next;
      values[at++] = (float) (array.real(index) - middle);
      if (complex()) {
        values[at++] = (float) (array.imaginary(index) - middle);
      }
    }
    framer.push(values, 0, values.length, intake);
    return next < array.elements();
  }
}
