package org.polarflip.io.read;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.polarflip.BadInputException;
import org.polarflip.testing.TestData;

/** A packed file is never taken for whole when it is not. */
class ChecksumsTest {
  /** Saved by SciPy: one compressed variable of noise, which deflate stores almost as it is. */
  private static final Path MAT = Path.of("src/test/resources/inputs/containers/noise-packed.mat");

  private static final int MAT_SIZE_FIELD = 132;
  private static final int ADLER_BYTES = 4;

  @TempDir Path folder;

  private float[] read(byte[] file) throws IOException {
    return Saved.joined(Saved.read(Files.write(folder.resolve("file"), file), 4));
  }

  private void assertDamaged(byte[] file) {
    String message = assertThrows(BadInputException.class, () -> read(file)).getMessage();
    assertTrue(message.contains("damaged"), message);
  }

  @Test
  void aFlippedBitAnywhereInAMatFilesValuesIsNoticed() throws IOException {
    byte[] good = Files.readAllBytes(MAT);
    for (int at = good.length - 1; at > good.length / 2; at -= 37) {
      byte[] bad = good.clone();
      bad[at] ^= 1;
      assertDamaged(bad);
    }
  }

  @Test
  void aMatFileWhoseWriterLeftOutTheChecksumIsRead() throws IOException {
    byte[] good = Files.readAllBytes(MAT);
    ByteBuffer open =
        ByteBuffer.wrap(Arrays.copyOf(good, good.length - ADLER_BYTES))
            .order(ByteOrder.LITTLE_ENDIAN);
    assertDamaged(open.array());
    open.putInt(MAT_SIZE_FIELD, open.getInt(MAT_SIZE_FIELD) - ADLER_BYTES);
    assertArrayEquals(read(good), read(open.array()));
  }

  @Test
  void compressedSigMfMetadataIsReadUpToItsChecksum() throws IOException {
    Path meta = folder.resolve("a.sigmf-meta.gz");
    Files.copy(TestData.capture("sigmf.sigmf-data"), folder.resolve("a.sigmf-data"));
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(meta))) {
      Files.copy(TestData.capture("sigmf.sigmf-meta"), out);
    }
    assertEquals(24, Saved.read(meta, 256).frames.size());
    byte[] packed = Files.readAllBytes(meta);
    packed[packed.length - 5] ^= 1; // The CRC-32 stands before the last four bytes.
    Files.write(meta, packed);
    String message =
        assertThrows(BadInputException.class, () -> Saved.read(meta, 256)).getMessage();
    assertTrue(message.contains("damaged"), message);
  }

  @Test
  void aGzipMemberWithADamagedHeaderIsNotDroppedButPaddingIs() throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(new byte[] {0, 0, -128, 63, 0, 0, 0, 64, 0, 0, 64, 64, 0, 0, -128, 64});
    }
    byte[] member = packed.toByteArray();
    byte[] file = Arrays.copyOf(member, 2 * member.length);
    assertArrayEquals(new float[] {1, 2, 3, 4}, read(file));
    System.arraycopy(member, 1, file, member.length + 1, member.length - 1);
    assertDamaged(file);
  }
}
