package org.polarflip.cli;

import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.polarflip.io.format.pmt.Pmt;
import org.polarflip.io.read.Saved;
import org.polarflip.testing.Child;
import org.polarflip.testing.CommandRun;
import org.polarflip.testing.Needs;
import org.polarflip.testing.TestData;
import org.zeromq.SocketType;
import org.zeromq.ZContext;
import org.zeromq.ZMQ;

class TransmitCommandIT {
  private static final String CODE = " -N 64 -K 16 ";

  @TempDir Path folder;
  private Path out;

  @BeforeEach
  void nameTheOutput() {
    out = folder.resolve("frames.f32");
  }

  private List<String> decoded(Path file, String flags) {
    return CommandRun.of("replay {} --jsonl --engine reference " + flags, file).payloads();
  }

  @Test
  void itSendsWhatGnuRadioSentOfTheSamePayloads() {
    Path payloads = TestData.capture("file-raw.payloads.hex");
    CommandRun.of("transmit --preset gnuradio -N 256 -K 128 --payloads {} --out {}", payloads, out)
        .succeeded();
    float[] ours = TestData.floats(out);
    float[] theirs = TestData.floats(TestData.capture("file-raw.f32"));
    assertEquals(theirs.length, ours.length);
    double squares = 0;
    for (int i = 0; i < ours.length; i++) {
      squares += Math.pow(theirs[i] - ours[i], 2);
    }
    assertEquals(0.501, Math.sqrt(squares / ours.length), 0.015, "only their noise is left");
  }

  @Test
  void noisyFloatsAreTrueLlrsAtTheGivenEbN0() {
    CommandRun.of("transmit -N 256 -K 64 --snr 3 --payload 0000000000000000 --out {}", out)
        .succeeded();
    float[] llrs = TestData.floats(out);
    assertEquals(256_000, llrs.length);
    double sum = 0;
    double squares = 0;
    for (float llr : llrs) {
      sum += llr;
      squares += llr * llr;
    }
    double mean = sum / llrs.length;
    assertEquals(Math.pow(10, 0.3), mean, 0.02);
    assertEquals(2 * mean, squares / llrs.length - mean * mean, 0.06);
  }

  @ParameterizedTest
  @CsvSource({
    "a.i8, -N 64 -K 13",
    "a.u8.gz, --preset nr-uci -K 401 -E 1201",
    "a.txt, --preset nr-pdcch -K 39 -E 108 --rnti 0x4601 --scrambling-id 500",
    "a.bin, --preset nr-pbch --cell-id 7 --ssb-index 3 --format i16be"
  })
  void replayReadsWhatItWrites(String name, String flags) {
    Path file = folder.resolve(name);
    Path sent = folder.resolve("sent.hex");
    CommandRun.of("transmit --frames 5 --snr 9 --out {} --sent {} " + flags, file, sent)
        .succeeded();
    assertEquals(5, TestData.lines(sent).size());
    assertEquals(TestData.lines(sent), decoded(file, flags));
  }

  @Test
  void aRecordedBroadcastGivesItsFrameNumberOnTheCommandLine() {
    Path frame = Needs.shared("recordings/pbch-n78-cell500.f32");
    String json =
        CommandRun.of("replay {} --preset nr-pbch --cell-id 500 --jsonl", frame).succeeded().out();
    assertTrue(json.contains("\"sfn\":978") && json.contains("\"cell_id\":500"), json);
  }

  @Test
  void payloadFilesAreReadHoweverTheyAreSaved() throws IOException {
    for (Map.Entry<String, byte[]> variant : Saved.variants("beef\n0x00FF\n12 80\n").entrySet()) {
      Path file = Files.write(folder.resolve("payloads"), variant.getValue());
      Path sent = folder.resolve("sent.hex");
      CommandRun.of("transmit --payloads {} --out {} --sent {}" + CODE, file, out, sent)
          .succeeded();
      assertEquals(List.of("beef", "00ff", "1280"), TestData.lines(sent), variant.getKey());
    }
  }

  @Test
  void anyFileIsCutIntoPayloads() throws IOException {
    Path data = Files.write(folder.resolve("data"), new byte[] {-1, 2, 3});
    assertTrue(
        CommandRun.of("transmit --data {} --out {}" + CODE, data, out).err().contains("padded"));
    assertEquals(List.of("ff02", "0300"), decoded(out, CODE));
  }

  @Test
  void linesOfTextArePaddedHoweverTheyAreSavedAndNeverCut() throws IOException {
    Path sent = folder.resolve("sent.hex");
    Path file = folder.resolve("lines");
    for (String encoding : List.of("UTF-8", "UTF-16LE", "UTF-16BE")) {
      Files.write(file, "\uFEFFhi\r\n\né\r#\nlong\n".getBytes(encoding));
      CommandRun.of("transmit --lines {} --out {} --sent {}" + CODE, file, out, sent)
          .refusedWith("line 5 has 4 bytes, but K = 16 holds 2");
      assertEquals(List.of("6869", "0000", "c3a9", "2300"), TestData.lines(sent), encoding);
    }
    Files.write(file, "é\n".getBytes(StandardCharsets.ISO_8859_1));
    CommandRun.of("transmit --lines {} --out {}" + CODE, file, out).refusedWith("not UTF-8");
  }

  @Test
  void aSocketFeedsItWithBareBytesAndPdus() {
    try (ZContext context = new ZContext()) {
      ZMQ.Socket push = context.createSocket(SocketType.PUSH);
      String address = "tcp://127.0.0.1:" + push.bindToRandomPort("tcp://127.0.0.1");
      CompletableFuture<CommandRun> running =
          CompletableFuture.supplyAsync(
              () ->
                  CommandRun.of("transmit --frames 2 --payloads {} --out {}" + CODE, address, out));
      // JeroMQ loses what it queues for the peer that only asks for its type, so this repeats.
      List<byte[]> messages =
          List.of(
              new byte[] {1},
              new byte[3],
              Pmt.pdu(Map.of("a", 1L), new byte[] {-2, 3}),
              new byte[3]);
      await()
          .atMost(Child.PATIENCE)
          .until(
              () -> {
                messages.forEach(message -> push.send(message, ZMQ.DONTWAIT));
                return running.isDone();
              });
      assertEquals(2, running.join().exitCode());
      assertTrue(
          running.join().err().contains("was not sent: it has 3 bytes"), running.join().err());
      assertEquals(Set.of("0100", "fe03"), Set.copyOf(decoded(out, CODE)));
    }
  }

  @Test
  void framesBeforeABadPayloadAreNotLost() throws IOException {
    Path file = Files.writeString(folder.resolve("payloads"), "beef\nbeeg\n");
    CommandRun.of("transmit --payloads {} --out {}" + CODE, file, out).refusedWith("line 2");
    assertEquals(List.of("beef"), decoded(out, CODE));
    byte[] before = Files.readAllBytes(file);
    CommandRun.of("transmit --payloads {} --out {}" + CODE, file, file).refusedWith("named twice");
    assertArrayEquals(before, Files.readAllBytes(file));
  }

  @ParameterizedTest
  @CsvSource({
    "--payload bee, 3 hex digits",
    "--payload beef -K 15, bits set past",
    "--payload beef --data x, use one",
    "--data x -K 15, whole number of bytes",
    "--payloads missing.hex, no such file",
    "--frames 0, no count",
    "--rate fast, frames a second",
    "--snr NaN, out of range",
    "--link a, LlrBatch",
    "--out 127.0.0.1:5555, tcp://",
    "--out frames.npy, only read"
  })
  void badFlagsAreRefusedBeforeAFileIsMade(String flags, String cause) {
    CommandRun.of("transmit --out {}" + CODE + flags, out).refusedWith(cause);
    assertFalse(Files.exists(out));
  }
}
