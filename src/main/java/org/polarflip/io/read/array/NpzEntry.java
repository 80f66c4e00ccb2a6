package org.polarflip.io.read.array;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.polarflip.BadInputException;
import org.polarflip.io.read.DecompressedStream;
import org.polarflip.io.read.RecordingErrors;
import org.polarflip.io.read.SoftValueNames;

/** The array to read in NumPy's {@code .npz}, which is a zip archive of {@code .npy} files. */
public final class NpzEntry {
  private static final byte[] MAGIC = {'P', 'K', 3, 4};
  private static final String ENDING = ".npy";

  private final Path file;
  private final ZipEntry entry;

  private NpzEntry(Path file, ZipEntry entry) {
    this.file = file;
    this.entry = entry;
  }

  /** Empty if it is another kind of file, or cannot be opened. */
  public static Optional<NpzEntry> of(Path file) {
    if (!Files.isRegularFile(file) || !isZip(file)) {
      return Optional.empty();
    }
    try (ZipFile zip = new ZipFile(file.toFile())) {
      if (!zip.stream().allMatch(entry -> entry.getName().endsWith(ENDING))) {
        return Optional.empty();
      }
      List<ZipEntry> arrays = new ArrayList<>();
      for (ZipEntry entry : zip.stream().toList()) {
        try (InputStream in = zip.getInputStream(entry)) {
          if (zip.size() == 1 || !NpyHeader.isNoArrayOfNumbers(file.toString(), in)) {
            arrays.add(entry);
          }
        }
      }
      List<String> names =
          arrays.stream().map(e -> e.getName().replaceFirst("\\.npy$", "")).toList();
      String name = SoftValueNames.chooseArray(names, file.toString());
      return Optional.of(new NpzEntry(file, arrays.get(names.indexOf(name))));
    } catch (BadInputException e) {
      throw e;
    } catch (IOException | IllegalArgumentException e) {
      throw RecordingErrors.damaged(
          file.toString(), "it begins as a zip archive, but is no whole one");
    }
  }

  private static boolean isZip(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      return Arrays.equals(in.readNBytes(MAGIC.length), MAGIC);
    } catch (IOException reportedByWhoeverReadsIt) {
      return false;
    }
  }

  /** The bytes of the {@code .npy} file. */
  public long size() {
    return entry.getSize();
  }

  /** Opens the array if the file is an {@code .npz}, and otherwise the file itself. */
  public static BufferedInputStream openArrayOrFile(Path file) throws IOException {
    Optional<NpzEntry> npz = of(file);
    return new BufferedInputStream(npz.isPresent() ? npz.get().open() : Files.newInputStream(file));
  }

  public InputStream open() throws IOException {
    ZipFile zip = new ZipFile(file.toFile());
    try {
      return new DecompressedStream(file.toString(), "zip", new Content(zip), content -> content);
    } catch (IOException | RuntimeException e) {
      zip.close();
      throw e;
    }
  }

  /** Checks the entry's CRC at its end, which {@link ZipFile} does not. */
  private final class Content extends CheckedInputStream {
    private final ZipFile zip;

    Content(ZipFile zip) throws IOException {
      super(zip.getInputStream(entry), new CRC32());
      this.zip = zip;
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
      int count = super.read(buffer, offset, length);
      if (count < 0 && getChecksum().getValue() != entry.getCrc()) {
        throw new ZipException("its checksum is wrong");
      }
      return count;
    }

    @Override
    public void close() throws IOException {
      zip.close();
    }
  }
}
