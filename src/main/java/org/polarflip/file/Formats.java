package org.polarflip.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.frame.SampleType;

/** Tells a recording's format from its first bytes and its name. */
final class Formats {
  private static final int HEAD_BYTES = 4096;
  private static final int LEAST_HEAD_BYTES = 32;

  /** Containers that would otherwise pass for raw samples, by what they start with. */
  private static final Map<String, String> UNREAD =
      Map.of(
          "PK\3\4", "a zip archive, as .npz and .xlsx are; save one array as .npy or .csv",
          "MATLAB 5", "a MAT-file; save the values with writematrix or fwrite",
          "MATLAB 7", "a MAT-file; save the values with writematrix or fwrite",
          "\u0089HDF\r\n", "HDF5; save the values as .npy or raw floats",
          "\u00FD7zXZ", "packed with xz; unpack it into a pipe and read -",
          "(\u00B5/\u00FD", "packed with zstd; unpack it into a pipe and read -",
          "BZh91AY", "packed with bzip2; unpack it into a pipe and read -",
          "RIFF", "a WAV file, which holds audio or IQ and not soft bits; demodulate it first");

  private Formats() {}

  /** The stream itself, or its content if it is packed with gzip. */
  static BufferedInputStream unpacked(InputStream bytes) throws IOException {
    BufferedInputStream in = new BufferedInputStream(bytes);
    byte[] head = head(in);
    boolean gzip = new String(head, ISO_8859_1).matches("(?s)\\x1F\\x8B\\x08[\\x00-\\x1F].*");
    return gzip ? new BufferedInputStream(new Gunzip(in)) : in;
  }

  /**
   * A reader for a recording that has no second file.
   *
   * @param format the user's word on the sample type, if any
   */
  static Recording open(
      String name, BufferedInputStream in, @Nullable SampleType format, int frameLength)
      throws IOException {
    byte[] head = head(in);
    String start = new String(head, ISO_8859_1);
    if (start.startsWith(NpyRecording.MAGIC)) {
      return new NpyRecording(name, in, frameLength);
    }
    if (FileMetaRecording.recognises(head)) {
      return new FileMetaRecording(name, in, in, format);
    }
    refuseUnread(name, start, format);
    if (hasEnding(name, "txt|csv|tsv")
        || (looksLikeText(head) && (format == null || format.bytes() > 1))) {
      return new TextRecording(name, in, frameLength);
    }
    if (format == null && SampleTypes.namesComplex(name)) {
      throw RecordingErrors.complex(name, "by its name; --format overrules that");
    }
    return new RawRecording(
        in, format != null ? format : SampleTypes.ofFileName(name).orElse(SampleType.F32));
  }

  private static void refuseUnread(String name, String start, @Nullable SampleType format) {
    UNREAD.forEach(
        (magic, problem) -> {
          if (format == null && start.startsWith(magic)) {
            throw new BadInputException(name + " is " + problem);
          }
        });
    if (start.startsWith("ustar", 257)) {
      throw new BadInputException(
          name + " is a tar archive, as a .sigmf file is; unpack it with tar -xf");
    }
  }

  static boolean hasEnding(String name, String endings) {
    return name.toLowerCase(Locale.ROOT).matches("(?s).*\\.(" + endings + ")(\\.gz)?");
  }

  /** Noisy bytes hold control codes; steady ones may be letters, but not digits and spaces too. */
  private static boolean looksLikeText(byte[] head) {
    String text = new String(head, TextFiles.charset(head));
    long controls = text.chars().filter(c -> c < ' ' && "\t\n\f\r\u001A".indexOf(c) < 0).count();
    long ascii = text.chars().filter(c -> c < 0x7F).count();
    return controls == 0
        && ascii >= 0.9 * text.length()
        && text.chars().anyMatch(c -> c >= '0' && c <= '9')
        && text.chars().anyMatch(c -> " ,;\t\r\n".indexOf(c) >= 0);
  }

  /** The first bytes, without waiting on a pipe for more than the shortest frame. */
  private static byte[] head(BufferedInputStream in) throws IOException {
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
