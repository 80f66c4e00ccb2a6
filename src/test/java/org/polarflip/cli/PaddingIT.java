package org.polarflip.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.polarflip.BadInputException;
import org.polarflip.code.Encoder;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.Job;
import org.polarflip.decode.Status;
import org.polarflip.link.LinkSpec;
import org.polarflip.testing.CommandRun;

/** Under {@code --padding marked} a payload comes back at its own length. */
class PaddingIT {
  private static final String CODE = " -N 128 -K 40 --crc ccitt ";
  private static final String MARKED = CODE + "--padding marked ";

  @TempDir Path folder;
  private Path frames;

  @BeforeEach
  void nameTheFrames() {
    frames = folder.resolve("frames.f32");
  }

  private CommandRun replay(String flags, Object... more) {
    return CommandRun.of("replay " + frames + " --engine reference " + flags, more).succeeded();
  }

  @ParameterizedTest
  @CsvSource({"paper, 512, 63", "robust, 512, 63", "gnuradio, 77, 9", "rattlegram, 680, 84"})
  void theLibraryKeepsEveryLengthWhateverTheBytes(String preset, int bits, int mostBytes) {
    LinkSpec spec = LinkSpec.ofPreset(preset).with("K", bits).with("padding", "marked");
    Encoder encoder = spec.scheme().newEncoder();
    Decoder decoder = spec.link().newDecoder();
    float[] frame = new float[spec.scheme().frameLength()];
    for (int length = mostBytes; length >= 0; length--) {
      for (int value : new int[] {0, 0x80, 0xFF}) {
        byte[] payload = new byte[length];
        Arrays.fill(payload, (byte) value);
        encoder.encode(payload, frame);
        Job result = decoder.decode(frame);
        assertEquals(Status.OK, result.status(), length + " bytes of " + value);
        assertArrayEquals(payload, result.payload());
      }
    }
    assertThrows(BadInputException.class, () -> encoder.encode(new byte[mostBytes + 1], frame));
  }

  @Test
  void linesGoOutAsIso7816PadsThemAndComeBackWithTheirOwnBitCounts() throws IOException {
    Path lines = Files.writeString(folder.resolve("lines.txt"), "Hi\n\n\u00e9\u00e9\n", UTF_8);
    CommandRun.of("transmit --lines {} --out {}" + MARKED, lines, frames).succeeded();
    assertEquals(
        List.of("4869800000", "8000000000", "c3a9c3a980"), replay("--jsonl" + CODE).payloads());
    CommandRun run = replay("--jsonl" + MARKED);
    assertEquals(List.of("4869", "", "c3a9c3a9"), run.payloads());
    assertEquals(
        List.of("16", "0", "32"),
        run.out()
            .lines()
            .map(line -> line.replaceAll(".*\"payload_bits\":(\\d+).*", "$1"))
            .toList());
  }

  @ParameterizedTest
  @ValueSource(strings = {"0000000000", "0102030405", "4869810000", "4880000001"})
  void aFrameWithNoMarkIsRejectedAndTheMessageSaysWhy(String payload) {
    CommandRun.of("transmit --frames 1 --payload {} --out {}" + CODE, payload, frames).succeeded();
    CommandRun run = CommandRun.of("replay {} --jsonl --engine reference" + MARKED, frames);
    assertTrue(run.out().contains("\"status\":\"rejected\",\"payload\":\"\""), run::out);
    assertTrue(run.err().contains("give --padding zeros"), run::err);
    assertFalse(run.err().contains("noise"), run::err);
  }

  @Test
  void aFileComesBackWithNoByteMoreAndALostFrameKeepsItsPlace() throws IOException {
    byte[] data = new byte[4 * 5 + 3];
    new Random(1).nextBytes(data);
    Path sent = Files.write(folder.resolve("sent.bin"), data);
    Path received = folder.resolve("received.bin");
    CommandRun.of("transmit --data {} --out {}" + MARKED, sent, frames).succeeded();
    replay("--write-payloads {}" + MARKED, received);
    assertArrayEquals(data, Files.readAllBytes(received));
    replay("--write-payloads {} --append" + MARKED, received);
    assertEquals(2 * data.length, Files.size(received), "a short last payload is no torn one");

    byte[] values = Files.readAllBytes(frames);
    Arrays.fill(values, 2 * 128 * Float.BYTES, 3 * 128 * Float.BYTES, (byte) 0);
    Files.write(frames, values);
    replay("--write-payloads {} --keep-places" + MARKED, received);
    Arrays.fill(data, 2 * 4, 3 * 4, (byte) 0);
    assertEquals(
        HexFormat.of().formatHex(data), HexFormat.of().formatHex(Files.readAllBytes(received)));
  }

  @ParameterizedTest
  @CsvSource({
    "--payload 0102030405, 'has 5 bytes, but K = 40 holds 4 and the mark'",
    "--payload 012, two digits for each",
    "-K 8, holds no byte beside the mark"
  })
  void whatDoesNotFitIsRefused(String flags, String cause) {
    CommandRun.of(
            "transmit -N 128 --padding marked --out {} "
                + flags
                + (flags.contains("-K") ? "" : " -K 40"),
            frames)
        .refusedWith(cause);
  }
}
