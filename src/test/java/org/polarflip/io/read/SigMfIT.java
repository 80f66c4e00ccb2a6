package org.polarflip.io.read;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.polarflip.BadInputException;
import org.polarflip.frame.Complex;
import org.polarflip.frame.Unsigned;
import org.polarflip.io.read.sigmf.SigMfMeta;
import org.polarflip.testing.Collector;

/** The data is 100 signed bytes, each its own index, and a frame is 10 of them. */
class SigMfIT {
  private static final int LENGTH = 10;

  private final byte[] data = new byte[100];

  @TempDir Path folder;

  @BeforeEach
  void writeData() throws IOException {
    for (int i = 0; i < data.length; i++) {
      data[i] = (byte) i;
    }
    Files.write(folder.resolve("a.sigmf-data"), data);
  }

  private Path meta(String global, String captures, String annotations) throws IOException {
    return Files.writeString(
        folder.resolve("a.sigmf-meta"),
        "{'global': {'core:datatype': 'ri8'%s},\n'captures': [%s],\n'annotations': [%s]}"
            .formatted(global.isEmpty() ? "" : "," + global, captures, annotations)
            .replace('\'', '"'));
  }

  private static Path gzip(Path file) throws IOException {
    Path packed = Path.of(file + ".gz");
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(packed))) {
      Files.copy(file, out);
    }
    Files.delete(file);
    return packed;
  }

  @Test
  void anOmittedGlobalIndexIsTheSampleStart() throws IOException {
    String captures =
        "{'core:sample_start': 0}, {'core:sample_start': 25, 'core:global_index': 28}";
    Collector read = Saved.read(meta("", captures, ""), LENGTH);
    assertEquals(List.of(3L), read.gaps);
    assertEquals(List.of(0L, 10L, 30L), read.offsets().subList(0, 3));
    assertEquals(27, Collector.values(read.frames.get(2))[0]);
  }

  @Test
  void aDatasetOfAnotherNameFindsItsMetadataAndANeighbourDoesNot() throws IOException {
    Path named = Files.write(folder.resolve("a.dat"), data);
    Path neighbour = Files.write(folder.resolve("a.i8"), data);
    Path meta = meta("'core:dataset': 'a.dat'", "{'core:header_bytes': 40}", "");
    assertEquals(40, Saved.joined(Saved.read(named, LENGTH))[0]);
    assertEquals(List.of(named, Path.of(named + ".hdr"), meta), Recordings.filesOf(named));
    assertEquals(0, Saved.joined(Saved.read(neighbour, LENGTH))[0]);

    meta("'core:dataset': 'a.dat', broken", "", "");
    assertThrows(BadInputException.class, () -> Saved.read(named, LENGTH));
    assertEquals(10, Saved.read(neighbour, LENGTH).frames.size());
  }

  @Test
  void trailingBytesAndTheChecksumHoldForCompressedFilesToo() throws Exception {
    String sum = HexFormat.of().formatHex(MessageDigest.getInstance("SHA-512").digest(data));
    Path meta = meta("'core:trailing_bytes': 30, 'core:sha512': '" + sum + "'", "", "");
    Collector plain = Saved.read(meta, LENGTH);
    gzip(meta);
    Collector packed = Saved.read(gzip(folder.resolve("a.sigmf-data")), LENGTH);
    for (Collector read : List.of(plain, packed)) {
      assertEquals(7, read.frames.size());
      assertEquals(Map.of(), read.notices);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "2026-01-01T00:00:00.25Z, 1767225600250000000",
    "2026-01-01T01:00:00.250+01:00, 1767225600250000000",
    "2026-01-01 00:00:00.25, 1767225600250000000",
    "2026-01-01t00:00:00.25z, 1767225600250000000",
    "2026-01-01T00:00:00.123456789012Z, 1767225600123456789",
    "2016-12-31T23:59:60.5Z, 1483228799500000000",
    "2017-01-01T05:29:60.9999999999+05:30, 1483228799999999999"
  })
  void aCapturesTimeIsItsFramesTime(String time, long nanos) throws IOException {
    Path meta = meta("", "{'core:sample_start': 20, 'core:datetime': '" + time + "'}", "");
    assertEquals(nanos, Saved.read(meta, LENGTH).frames.get(2).timeNanos().orElse(0));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      emptyValue = "",
      value = {
        "'core:extensions': [{'name': 'acme', 'optional': false}] | \"\" | \"\" | extension 'acme'",
        "'core:sha512': '00' | \"\" | \"\" | core:sha512",
        "\"\" | {'core:datetime': 'noon'} | \"\" | 'noon'",
        "\"\" | {'core:sample_start': 500} | \"\" | past the end",
        "\"\" | {}, {'core:sample_start': 50, 'core:global_index': 7} | \"\" | goes back",
        "\"\" | \"\" | {'core:sample_start': 50}, {'core:label': 'x'} | not sorted",
        "\"\" | \"\" | {'acme:snr': NaN} | line 3 has NaN, which JSON does not allow; write a number"
      })
  void whatCannotBeHeededIsAWarning(String global, String captures, String notes, String warning)
      throws IOException {
    Collector read = Saved.read(meta(global, captures, notes), LENGTH);
    assertEquals(10, read.frames.size());
    assertEquals(1, read.notices.size());
    assertTrue(read.notices.toString().contains(warning), read.notices::toString);
  }

  @ParameterizedTest
  @CsvSource({"NaN, has NaN", "-Infinity, has -Infinity", "+1, not JSON", "/* */ 1, not JSON"})
  void whatIsNoJsonIsRefusedWithNoWordOfJava(String value, String cause) throws IOException {
    Path meta = meta("'core:sample_rate': " + value, "", "");
    String message =
        assertThrows(BadInputException.class, () -> Saved.read(meta, LENGTH)).getMessage();
    assertTrue(message.contains(cause) && !message.matches(".*(enable|Feature).*"), message);
  }

  @Test
  void metadataOfVersion1IsReadAsItWasMeant() throws IOException {
    String event =
        """
        {'core:sample_start': 0, 'core:sample_count': 100, 'polarflip:event': {'kind': 'frame',
         'metadata': {'rx-time': [{'$unsigned': '5'}, 0.25], 'c': {'$complex': [1.0, {'$real': 'NaN'}]},
          'm': {'$map': {'$bytes': 'text'}}, 'dict': {'pmt': 'x'}}}}""";
    Path meta = meta("'polarflip:version': 1", "", event);
    assertEquals(1, SigMfMeta.of(meta).orElseThrow().version());
    assertEquals(
        Map.of(
            "rx-time", List.of(new Unsigned(5), 0.25),
            "c", new Complex(1, Double.NaN),
            "m", Map.of("$bytes", "text"),
            "dict", Map.of("pmt", "x")),
        Saved.read(meta, LENGTH).frames.get(0).metadata());
  }

  @ParameterizedTest
  @CsvSource({"1, $bytes", "2, bytes"})
  void anAnnotationMayHoldAllThatAMessageCan(int version, String type) throws IOException {
    String tag =
        "{'polarflip:event': {'kind': 'tag', 'index': 0, 'key': 'iq', 'value': {'%s': '%s'}}}";
    Path meta =
        meta("'polarflip:version': " + version, "", tag.formatted(type, "AQEB".repeat(5 << 20)));
    Collector read = Saved.read(meta, LENGTH);
    byte[] sent = new byte[15 << 20];
    Arrays.fill(sent, (byte) 1);
    assertArrayEquals(sent, (byte[]) read.frames.get(0).metadata().get("iq"));
    assertEquals(Set.of(), read.notices.keySet());
  }
}
