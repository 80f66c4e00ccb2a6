package org.polarflip.io.read;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.frame.SampleType;
import org.polarflip.io.format.SampleTypes;
import org.polarflip.io.read.array.MatArray;
import org.polarflip.io.read.array.MatRecording;
import org.polarflip.io.read.array.NpyRecording;
import org.polarflip.io.read.filemeta.FileMetaRecording;
import org.polarflip.io.read.text.OctaveText;
import org.polarflip.io.read.text.TextRecording;
import org.polarflip.util.FileNames;
import org.polarflip.util.TextFiles;

/** Detects a recording's format from its first bytes and its name. */
public final class Formats {
  /** The most bytes that are looked at. */
  private static final int HEAD_BYTES = 4096;

  /** The fewest bytes that are waited for: the shortest frame, which is 8 floats. */
  private static final int LEAST_HEAD_BYTES = 32;

  private static final String PICKLE = "a Python pickle; save the values with numpy.save";

  /** Containers that would otherwise pass for raw samples, by what they start with. */
  public static final Map<String, String> UNREAD =
      Map.of(
          "MATLAB 7",
              "a MAT-file of version 7.3, which is HDF5; in MATLAB, load it and save it again with -v7",
          "\u0089HDF\r\n", "HDF5; save the values as .npy or raw floats",
          "Octave-1-",
              "in Octave's own binary format; in Octave, load it and save it again with -v7",
          "\u0080\4\u0095", PICKLE,
          "\u0080\5\u0095", PICKLE,
          "PAR1\25", "a Parquet file; save the values as .npy or .csv",
          "ARROW1", "an Arrow or Feather file; save the values as .npy or .csv",
          "\u00D0\u00CF\21\u00E0", "an Office document, as .xls is; save the values as .csv",
          "RIFF", "a WAV file, which holds audio or IQ and not soft bits; demodulate it first");

  private Formats() {}

  /** A reader for a recording that has no second file. */
  static Recording open(String name, BufferedInputStream in, ReadHints hints) throws IOException {
    SampleType format = hints.format();
    byte[] head = head(in);
    String start = new String(head, ISO_8859_1);
    if (start.startsWith(NpyRecording.MAGIC)) {
      return new NpyRecording(name, in, hints);
    }
    if (start.startsWith(MatArray.MAGIC)) {
      return new MatRecording(name, in, hints);
    }
    if (FileMetaRecording.recognises(head)) {
      return new FileMetaRecording(name, in, in, hints);
    }
    refuseUnread(name, start, format);
    if (FileNames.hasEnding(name, "txt|csv|tsv")
        || OctaveText.recognises(start)
        || (looksLikeText(head) && (format == null || format.bytes() > 1 || isListing(start)))) {
      return new TextRecording(name, in, hints);
    }
    if (format == null && FileNames.hasEnding(name, "mat")) {
      throw new BadInputException(
          name
              + " is no MAT-file of version 6 or 7; save it with -v7, or give --format if it is raw");
    }
    if (format == null && SampleTypes.namesUnknownComplex(name)) {
      throw new BadInputException(
          name
              + " is complex by its name, which does not tell the type; give it, as in --format cf32 or ci16");
    }
    return new RawRecording(
        in, format != null ? format : SampleTypes.ofFileName(name).orElse(SampleType.F32));
  }

  private static void refuseUnread(String name, String start, @Nullable SampleType format) {
    if (format == null) {
      Compression.refuse(name, start, UNREAD);
    }
    if (start.startsWith("ustar", 257)) {
      throw new BadInputException(
          name + " is a tar archive, as a .sigmf file is; unpack it with tar -xf");
    }
  }

  /**
   * Whether these bytes are text. Noisy samples include control codes. Steady samples may all be
   * letters, but hardly digits and separators too.
   */
  private static boolean looksLikeText(byte[] head) {
    String text = new String(head, TextFiles.charset(head));
    long controls = text.chars().filter(c -> c < ' ' && "\t\n\f\r\u001A".indexOf(c) < 0).count();
    long ascii = text.chars().filter(c -> c < 0x7F).count();
    return controls == 0
        && ascii >= 0.9 * text.length()
        && text.chars().anyMatch(c -> c >= '0' && c <= '9')
        && text.chars().anyMatch(c -> " ,;\t\r\n".indexOf(c) >= 0);
  }

  /**
   * Whether text is a list of numbers. Samples of one byte with values around 50 look like digits
   * and commas too, but they have no line ends, and include other characters.
   */
  private static boolean isListing(String start) {
    return start.contains("\n") || start.matches("[-+.,;\\d\\s\\[\\]]*");
  }

  /** The first bytes, without waiting on a pipe for more than the shortest frame. */
  public static byte[] head(BufferedInputStream in) throws IOException {
    in.mark(HEAD_BYTES);
    byte[] head = new byte[HEAD_BYTES];
    int count = 0;
    for (int step = 0; step >= 0 && count < LEAST_HEAD_BYTES; count += Math.max(0, step)) {
      step = in.read(head, count, head.length - count);
    }
    in.reset();
    return Arrays.copyOf(head, count);
  }
}
