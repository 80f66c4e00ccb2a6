package org.polarflip.io.read;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.polarflip.BadInputException;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.ReferenceEngine;
import org.polarflip.frame.Framer;
import org.polarflip.frame.SampleType;
import org.polarflip.testing.Collector;
import org.polarflip.testing.TestData;
import org.tukaani.xz.LZMA2Options;
import org.tukaani.xz.XZOutputStream;

/** File Meta's blind spots, packed files, and text under {@code --format}. */
class AwkwardRecordingsIT {
  private static final int LENGTH = 256;
  private static final Path SAMPLES = Path.of("src/test/resources/recordings");
  private static final Path RAW = TestData.capture("file-raw.f32");

  @TempDir Path folder;

  private static List<String> payloads(Collector read) {
    int length = read.frames.get(0).length();
    PolarCode code = PolarCode.builder(length, length / 2).build();
    return read.payloads(ReferenceEngine.minSum().plan(code, DecoderSettings.defaults()).get());
  }

  private static Collector read(Path file, SampleType format, int length) throws IOException {
    return Saved.drain(Recordings.open(List.of(file), format, () -> Framer.backToBack(length)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"default-cplx.dat", "detached.dat.gz", "detached.dat.hdr.gz", "level.f32.bz2"})
  void allFramesDecodeWithNoWarning(String name) throws IOException {
    Collector read = Saved.read(SAMPLES.resolve(name), LENGTH);
    assertEquals(20, payloads(read).size());
    assertEquals(Map.of(), read.notices);
  }

  @ParameterizedTest
  @CsvSource({"constant-tag.dat, packet_len", "time-tags.dat, rx_time"})
  void aTagThatFileMetaHidesStillMarksItsFramesWithAWarning(String name, String tag)
      throws IOException {
    Collector read = Saved.readAtTag(SAMPLES.resolve(name), LENGTH, tag);
    assertEquals(List.of(20, 20), List.of(read.frames.size(), payloads(read).size()));
    assertEquals(Set.of("doubtful-tag"), read.notices.keySet());
  }

  @Test
  void timeStampsThatFollowTheRateReachEveryFrame() throws IOException {
    Collector read = Saved.read(SAMPLES.resolve("time-tags.dat"), LENGTH);
    for (int i = 0; i < 20; i++) {
      assertEquals(
          1_700_000_000_000_000_000L + i * 1_000_000L, read.frames.get(i).timeNanos().orElse(0));
    }
  }

  @Test
  void fileMetaThatIsCutInsideAHeaderSaysSo() throws IOException {
    byte[] whole = Files.readAllBytes(SAMPLES.resolve("time-tags.dat"));
    Collector read =
        Saved.read(Files.write(folder.resolve("a"), Arrays.copyOf(whole, 1200)), LENGTH);
    assertEquals(1, read.frames.size());
    assertEquals(Set.of("short"), read.notices.keySet());
  }

  private static byte[] packed(String tool) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out =
        switch (tool) {
          case "gz" -> new GZIPOutputStream(bytes);
          case "bz2" -> new BZip2CompressorOutputStream(bytes, 1);
          default -> new XZOutputStream(bytes, new LZMA2Options(0));
        }) {
      Files.copy(RAW, out);
    }
    return bytes.toByteArray();
  }

  @ParameterizedTest
  @ValueSource(strings = {"gz", "bz2", "xz"})
  void packedFilesMayBeJoinedOrCutButNotDamaged(String tool) throws IOException {
    byte[] one = packed(tool);
    byte[] two = Arrays.copyOf(one, 2 * one.length);
    System.arraycopy(one, 0, two, one.length, one.length);
    Path file = folder.resolve("a.f32." + tool);
    float[] whole = Saved.joined(Saved.read(Files.write(file, two), LENGTH));
    assertArrayEquals(TestData.floats(RAW), Arrays.copyOfRange(whole, 24 * LENGTH, whole.length));

    Collector cut = Saved.read(Files.write(file, Arrays.copyOf(two, one.length + 500)), LENGTH);
    assertTrue(cut.frames.size() >= 24 && cut.notices.containsKey("cut"), cut.notices::toString);

    one[one.length / 2] ^= 1;
    Files.write(file, Arrays.copyOf(one, 2 * one.length));
    String message =
        assertThrows(BadInputException.class, () -> Saved.read(file, LENGTH)).getMessage();
    assertTrue(message.contains("damaged"), message);
  }

  @ParameterizedTest
  @CsvSource({"28b52ffd, zstd", "504b0304, zip", "04224d18, lz4", "377abcaf271c, 7z"})
  void otherPackingIsNamedWhateverTheFormat(String magic, String tool) throws IOException {
    Path file =
        Files.write(folder.resolve("a"), Arrays.copyOf(HexFormat.of().parseHex(magic), 999));
    String message =
        assertThrows(BadInputException.class, () -> read(file, SampleType.I8, 32)).getMessage();
    assertTrue(message.contains(tool), message);
  }

  @Test
  void manyTruncatedFilesAreFewKindsOfNoticeAndAllAreCounted() throws IOException {
    List<Path> files = new ArrayList<>();
    for (int i = 0; i < 300; i++) {
      files.add(Files.write(folder.resolve(i + ".f32"), new byte[200]));
    }
    Collector read = Saved.drain(Recordings.open(files, null, () -> Framer.backToBack(32)));
    assertEquals(6, read.notices.size());
    assertTrue(read.notices.toString().contains("294 more files"), read.notices::toString);
  }

  @Test
  void offsetBinaryAsTextDecodesUnderAnyNameAndEncoding() throws IOException {
    List<String> sent = TestData.lines(SAMPLES.resolve("soft255.payloads.hex"));
    String text = Files.readString(SAMPLES.resolve("soft255.txt"));
    for (Map.Entry<String, byte[]> variant : Saved.variants(text).entrySet()) {
      Path file = Files.write(folder.resolve("dump"), variant.getValue());
      assertEquals(sent, payloads(read(file, SampleType.U8, 1024)), variant.getKey());
    }
  }

  @ParameterizedTest
  @CsvSource({
    "u8, 0 255 130, -128 127 2",
    "u16, 0 65535 32770, -32768 32767 2",
    "i8, 255 128 127, -1 -128 127",
    "i8, -1 200 3, -1 200 3",
    "u8, -5 100 3, -5 100 3",
    "f32, 0 255 130, 0 255 130"
  })
  void theFormatSaysWhatNumbersInTextMean(String format, String text, String meant)
      throws IOException {
    Path file = Files.writeString(folder.resolve("a.txt"), text);
    assertArrayEquals(
        Saved.joined(Saved.read(Files.writeString(folder.resolve("b.txt"), meant), 3)),
        Saved.joined(read(file, SampleType.parse(format), 3)));
  }

  @Test
  void textBeyondTheFormatsRangeIsRefused() throws IOException {
    Path file = Files.writeString(folder.resolve("a.txt"), "0 1023 5");
    String message =
        assertThrows(BadInputException.class, () -> read(file, SampleType.U8, 3)).getMessage();
    assertTrue(message.contains("1023") && message.contains("--format"), message);
  }
}
