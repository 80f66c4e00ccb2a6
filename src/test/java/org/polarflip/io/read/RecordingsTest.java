package org.polarflip.io.read;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.polarflip.BadInputException;
import org.polarflip.code.Construction;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.ReferenceEngine;
import org.polarflip.frame.Framer;
import org.polarflip.frame.SoftFrame;
import org.polarflip.testing.Collector;
import org.polarflip.testing.TestData;
import org.polarflip.util.Pacer;

class RecordingsTest {
  private static final int LENGTH = 256;
  private static final Path RAW = TestData.capture("file-raw.f32");
  private static final float[] VALUES = Arrays.copyOf(TestData.floats(RAW), 2 * LENGTH);

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "file-raw.f32",
        "meta-inline.dat",
        "meta-detached.dat",
        "meta-detached.dat.hdr",
        "sigmf.sigmf-data",
        "sigmf.sigmf-meta",
        "sigmf"
      })
  void everyFileThatGnuRadioWroteGivesItsPayloads(String name) throws IOException {
    PolarCode code =
        PolarCode.builder(LENGTH, 128)
            .construction(Construction.BEC, 0)
            .bitReversed(true)
            .positiveIsOne(true)
            .build();
    assertEquals(
        TestData.lines(TestData.capture(name.split("\\.", 2)[0] + ".payloads.hex")),
        Saved.read(TestData.capture(name), LENGTH)
            .payloads(ReferenceEngine.minSum().plan(code, DecoderSettings.defaults()).get()));
  }

  @Test
  void fileMetaCarriesItsTimeToTheFrames() throws IOException {
    SoftFrame first = Saved.read(TestData.capture("meta-inline.dat"), LENGTH).frames.get(0);
    assertTrue(first.metadata().containsKey("rx_time"), first.metadata()::toString);
  }

  @ParameterizedTest
  @ValueSource(strings = {"file-raw.f32", "meta-inline.dat"})
  void gzipIsUnpackedAndACutOneGivesWhatItHolds(String name) throws IOException {
    Path packed = folder.resolve("packed");
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(packed))) {
      Files.copy(TestData.capture(name), out);
    }
    float[] whole = Saved.joined(Saved.read(TestData.capture(name), LENGTH));
    assertArrayEquals(whole, Saved.joined(Saved.read(packed, LENGTH)));
    Files.write(packed, Arrays.copyOf(Files.readAllBytes(packed), 20_000));
    Collector cut = Saved.read(packed, LENGTH);
    assertTrue(cut.frames.size() >= 16 && cut.notices.toString().contains("cut short"));
    assertArrayEquals(Arrays.copyOf(whole, cut.frames.size() * LENGTH), Saved.joined(cut));
  }

  @Test
  void aFileThatEndsInsideAFrameGivesTheWholeOnesAndAWarning() throws IOException {
    Path cut = Files.write(folder.resolve("cut.f32"), Arrays.copyOf(Files.readAllBytes(RAW), 2091));
    Collector read = Saved.read(cut, LENGTH);
    assertArrayEquals(VALUES, Saved.joined(read));
    assertTrue(read.notices.toString().contains("ends inside a frame"));
  }

  @ParameterizedTest
  @CsvSource({
    "',', 256, .",
    "';', 256, .",
    "'\t', 8, .",
    "'  ', 512, .",
    "',', 1, .",
    "';', 256, ','"
  })
  void textGivesTheSameValuesHoweverItIsSaved(String separator, int columns, char decimal)
      throws IOException {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < VALUES.length; i++) {
      text.append(Float.toString(VALUES[i]).replace('.', decimal));
      text.append((i + 1) % columns == 0 ? "\n" : separator);
    }
    for (Map.Entry<String, byte[]> variant : Saved.variants(text.toString()).entrySet()) {
      Path file = Files.write(folder.resolve("values"), variant.getValue());
      assertArrayEquals(VALUES, Saved.joined(Saved.read(file, LENGTH)), variant.getKey());
    }
  }

  @Test
  void aTableGivesItsLlrColumnOrAFrameInEachColumn() throws IOException {
    List<String> named = new ArrayList<>(List.of("time,llr,locked"));
    List<String> columns = new ArrayList<>();
    for (int i = 0; i < VALUES.length; i++) {
      named.add(i * 0.5 + "," + VALUES[i] + ",1");
    }
    for (int i = 0; i < LENGTH; i++) {
      columns.add(VALUES[i] + "\t" + VALUES[LENGTH + i]);
    }
    for (List<String> lines : List.of(named, columns)) {
      Path file = Files.write(folder.resolve("table.csv"), lines);
      assertArrayEquals(VALUES, Saved.joined(Saved.read(file, LENGTH)));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        ",1.5,2.5\n,3.5,4.5\n,5.5,",
        "1.5,2.5,3.5\n4.5,5.5,",
        "１．５\n2.5\n3.5\n4.5\n5.5",
        "1.5,2.5,\n3.5,4.5,\n5.5",
        "1.5, 2.5,\n3.5, 4.5, 5.5"
      })
  void marginsShortRowsWideDigitsAndWrappedListsLoseNoValue(String text) throws IOException {
    Path file = Files.writeString(folder.resolve("table.csv"), text);
    assertArrayEquals(
        new float[] {1.5f, 2.5f, 3.5f, 4.5f, 5.5f}, Saved.joined(Saved.read(file, 5)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a.txt | 1,5\\n2,5 | decimal comma",
        "a.txt | 0.5 1.5\\n0.5 1.x5 | line 2",
        "a.csv | 0.5,,1.5 | is empty",
        "a.csv | #DIV/0!\\n1.5 | line 1",
        "a.csv | n/a\\n1.5 | line 1",
        "a.csv | 0.5\\n\"\"\\n1.5 | line 2: its only cell",
        "a.csv | 0.5,1.5\\n,2.5\\n3.5,4.5 | line 2: the first cell",
        "a.csv | ;1.5\\n2.5;3.5 | line 1: the first cell",
        "a.csv | 0.5,1.5\\n2.5,\\n3.5,4.5 | line 2: the last cell",
        "a.csv | 0.5+1.0i\\n0.5 | line 2: real and complex",
        "a.csv | llr\\n\"\"\\n0.5 | line 2: its only cell",
        "a.csv | llr,note\\n1.5,a\\n,b\\n2.5,c | line 3",
        "a.mem | 0 f1\\n1 e2\\n2 03\\n3 f4\\n4 15\\n5 f6\\n6 17\\n7 e8 | addresses",
        "a.txt | no numbers | without a row of numbers",
        "a.csv | 0.5,(1.5) | in brackets",
        "a.csv | #DIV/0!,1,2,3,4\\n1,2,3,4,5 | not a number",
        "a.csv | time,llr\\nabout 0,2.5\\n1,3.5 | line 2",
        "a.csv | time,llr\\n,2.5\\n0.5,3.5 | line 2: the first cell",
        "a.csv | time,llr\\n2.5\\n0.5,3.5 | fewer numbers",
        "a.c64 | abcdefgh | --format cf32",
        "a.mat | MATLAB 7.3 MAT-file | -v7",
        "a.mat | MATLAB 5.0 MAT-file | damaged",
        "a.mat | abcdefgh | version 6 or 7",
        "a.sigmf-data | abcdefgh | sigmf-meta",
        "a.sigmf-meta | {\"global\": {\"polarflip:version\": 3}} | newer",
        "a.sigmf-meta | {\"global\": {\"core:dataset\": \"../x\"}} | plain file name",
        "a.sigmf-meta | {\"global\": | not JSON"
      })
  void whatIsNoSoftBitsOrIsAmbiguousIsRefusedWithTheCause(String name, String text, String cause)
      throws IOException {
    Path file = Files.writeString(folder.resolve(name), text.replace("\\n", "\n"));
    String message = assertThrows(BadInputException.class, () -> Saved.read(file, 32)).getMessage();
    assertTrue(message.contains(cause) && message.lines().count() == 1, message);
  }

  @Test
  void sigMfLabelsMarkFramesAndAnUnknownTypeIsRefused() throws IOException {
    Files.copy(RAW, folder.resolve("a.sigmf-data"));
    String meta =
        """
        {"global": {"core:datatype": "rf32_le"}, "captures": [],
         "annotations": [{"core:sample_start": 256, "core:label": "burst"}]}""";
    Path file = Files.writeString(folder.resolve("a.sigmf-meta"), meta);
    assertArrayEquals(
        Arrays.copyOfRange(VALUES, LENGTH, 2 * LENGTH),
        Saved.joined(Saved.read(file, () -> Framer.atTag(LENGTH, "burst", 0))));
    Files.writeString(file, meta.replace("rf32", "cf24"));
    String message = assertThrows(BadInputException.class, () -> Saved.read(file, 32)).getMessage();
    assertTrue(message.contains("cf24"), message);
  }

  @Test
  void pacingHandsOutEachFrameWhenItIsDue() throws IOException {
    long[] nanos = {0};
    List<Long> times = new ArrayList<>();
    try (PacedSource paced =
        new PacedSource(
            Recordings.open(List.of(RAW), null, () -> Framer.backToBack(LENGTH)),
            new Pacer(() -> nanos[0], wait -> nanos[0] += wait),
            PacedSource.atSampleRate(() -> 4.0 * LENGTH))) {
      for (boolean more = true; more; ) {
        more = paced.poll(frame -> times.add(nanos[0]));
      }
    }
    assertEquals(24, times.size());
    for (int i = 0; i < times.size(); i++) {
      assertEquals(i * 250_000_000L, times.get(i));
    }
  }
}
