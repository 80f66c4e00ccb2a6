package org.polarflip.io.read;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.polarflip.frame.ComplexParts;
import org.polarflip.frame.Framer;
import org.polarflip.frame.SampleType;
import org.polarflip.frame.SoftFrame;
import org.polarflip.io.format.SigMf;
import org.polarflip.io.write.Outputs;
import org.polarflip.io.write.Rotation;
import org.polarflip.io.write.RunFiles;
import org.polarflip.testing.Collector;
import org.polarflip.testing.CommandRun;
import org.polarflip.testing.TestData;

class ComplexSymbolsIT {
  private static final Path CASES = Path.of("src/test/resources/inputs");
  private static final String CODE = " -N 256 -K 128 --construction 5g";
  private static final String PBCH = " --preset nr-pbch --cell-id 77 --ssb-index search";

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "complex-stream/costas_out.bin, --format cf32" + CODE,
    "complex-stream/costas_out.bin, --complex real" + CODE,
    "iq-swap/swapped.f32, --complex qi" + CODE,
    "iq-swap/swapped.f32, --format fc32 --complex qi" + CODE,
    "pbch-symbols/pbch.fc32," + PBCH,
    "pbch-symbols/pbch.npy," + PBCH
  })
  void symbolsGiveTheirPayloads(String name, String flags) {
    Path file = CASES.resolve(name);
    assertEquals(
        TestData.lines(file.resolveSibling("expected.hex")),
        CommandRun.of("replay {} --jsonl " + flags, file).payloads());
  }

  @ParameterizedTest
  @CsvSource({
    "REAL, 1 3",
    "IMAG, 2 4",
    "IQ, 1 2 3 4",
    "QI, 2 1 4 3",
    "I_Q, 1 -2 3 -4",
    "Q_I, 2 -1 4 -3"
  })
  void eachChoiceTakesItsParts(ComplexParts parts, String values) {
    assertEquals(
        values,
        Arrays.toString(parts.softValues(new float[] {1, 2, 3, 4}, 0, 4))
            .replaceAll("\\.0|[\\[\\],]", ""));
  }

  @ParameterizedTest
  @CsvSource({
    "a.cf32, --seed 1, -T 9",
    "a.txt, --complex qi, --complex qi",
    "a.sc16, --complex iq, --complex iq",
    "a.bin, --format cu8 --complex q-i, --format cu8 --complex q-i",
    "a.cfile, --qpsk --sync-word 1ACFFC1D, --complex qi --sync-word 1ACFFC1D"
  })
  void transmitWritesSymbols(String name, String sender, String receiver) throws IOException {
    Path file = folder.resolve(name);
    Path sent = folder.resolve("sent.hex");
    CommandRun.of("transmit --frames 3 --snr 6 --out {} --sent {} " + sender + CODE, file, sent)
        .succeeded();
    assertEquals(
        Files.readAllLines(sent),
        CommandRun.of("replay {} --jsonl " + receiver + CODE, file).payloads());
  }

  /** GNU Radio's File Meta Sink wrote it, from symbols 0-1j, 1-1j ... with a tag on 3 and on 12. */
  @Test
  void fileMetaCountsSymbols() throws IOException {
    Collector read =
        Saved.read(
            CASES.resolve("complex-stream/meta.dat"),
            () -> Framer.atTag(2, "k", 0).assuming(ComplexParts.REAL));
    assertArrayEquals(new float[] {3, 4, 12, 13}, Saved.joined(read));
    assertEquals(List.of(3L, 12L), read.offsets());
  }

  @Test
  void sigMfCountsSymbols() throws IOException {
    byte[] data = new byte[40];
    for (int i = 0; i < data.length; i++) {
      data[i] = (byte) (i % 2 == 0 ? i / 2 : -1);
    }
    Files.write(folder.resolve("a.sigmf-data"), data);
    Path meta =
        Files.writeString(
            folder.resolve("a.sigmf-meta"),
            """
            {"global": {"core:datatype": "ci8", "core:sample_rate": 100},
             "captures": [{"core:sample_start": 0}, {"core:sample_start": 10, "core:global_index": 17}],
             "annotations": [{"core:sample_start": 3, "core:label": "k"},
                             {"core:sample_start": 12, "core:label": "k"}]}""");
    Recordings recordings =
        Recordings.open(
            List.of(meta), null, () -> Framer.atTag(2, "k", 0).assuming(ComplexParts.REAL));
    Collector read = Saved.drain(recordings);
    assertArrayEquals(new float[] {3, 4, 12, 13}, Saved.joined(read));
    assertEquals(List.of(3L, 19L), read.offsets());
    assertEquals(List.of(7L), read.gaps);
    assertEquals(100, recordings.sampleRate());
    assertTrue(read.notices.get("complex").contains("--complex iq"));
  }

  /** Pieces and gaps of odd lengths split symbols, also where one part ends and the next begins. */
  @ParameterizedTest
  @EnumSource(ComplexParts.class)
  void aRecordingInPartsReplaysToTheSameFrames(ComplexParts parts) throws IOException {
    SplittableRandom random = new SplittableRandom(3);
    Framer framer = Framer.atTag(31, "k", 0).assuming(parts);
    Collector live = new Collector();
    record(
        framer,
        3000,
        () -> {
          framer.complex(live);
          for (int piece = 0; piece < 200; piece++) {
            byte[] bytes = new byte[random.nextInt(1, 90)];
            random.nextBytes(bytes);
            framer.tag(framer.position() + random.nextInt(5), "k", (long) piece);
            framer.push(SampleType.CI8, bytes, 0, bytes.length, live);
            if (piece % 17 == 0) {
              framer.gap(random.nextInt(4), live);
              framer.complexFrame(new SoftFrame(new float[] {piece, 2, 3, 4}).id(piece), live);
            }
          }
        });
    List<Path> files = recordings();
    Collector replayed =
        Saved.drain(Recordings.open(files, null, () -> Framer.atTag(31, "k", 0).assuming(parts)));
    assertTrue(files.size() > 10 && live.frames.size() > 150);
    assertEquals(live.fingerprints(), replayed.fingerprints());
  }

  @Test
  void aRecordingKeepsThePartThatWasNotRead() throws IOException {
    Framer framer = Framer.backToBack(2).assuming(ComplexParts.REAL);
    Collector live = new Collector();
    record(
        framer,
        0,
        () -> {
          framer.complex(live);
          framer.push(new float[] {1, 2, 3, 4}, 0, 4, live);
          framer.complexFrame(new SoftFrame(new float[] {5, 6, 7, 8}), live);
        });
    assertArrayEquals(new float[] {1, 3, 5, 7}, Saved.joined(live));
    assertArrayEquals(
        new float[] {2, 4, 6, 8},
        Saved.joined(
            Saved.read(
                recordings().get(0), () -> Framer.backToBack(2).reading(ComplexParts.IMAG))));
  }

  private void record(Framer framer, long partBytes, Runnable input) throws IOException {
    Rotation rotation = new Rotation(partBytes, Duration.ZERO, 0, () -> 0);
    try (Outputs outputs = new Outputs(new RunFiles(), rotation, line -> {})) {
      outputs.addRecording(
          folder.resolve("pass"), framer, JsonNodeFactory.instance.objectNode(), Map::of);
      outputs.begin();
      input.run();
    }
  }

  private List<Path> recordings() throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.filter(file -> file.toString().endsWith(SigMf.META)).sorted().toList();
    }
  }
}
