package org.polarflip.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.polarflip.testing.Child;
import org.polarflip.testing.CommandRun;
import org.polarflip.testing.Points;
import org.polarflip.testing.TestData;

/** The complex symbols of {@code transmit}, against the standards' formulas and the receiver. */
class TransmitSymbolsIT {
  /** Neither it nor the frame fills whole symbols of 2, 3, 4, 6 or 8 bits. */
  private static final String SYNC_BITS = "11100010010111011010011";

  private static final String ODD_SIZES = "-N 256 -K 96 -E 251 --shorten last --frames 1 ";

  @TempDir Path folder;

  private Path transmit(String name, String flags) {
    Path file = folder.resolve(name);
    CommandRun.of("transmit --out {} " + flags, file).succeeded();
    return file;
  }

  @ParameterizedTest
  @CsvSource({
    "bpsk, zero",
    "qpsk, zero",
    "8psk, zero",
    "16qam, zero",
    "64qam, zero",
    "256qam, zero",
    "8psk, one",
    "16qam, one"
  })
  void symbolsAreThoseOfTheStandard(String name, String positive) {
    float[] values = TestData.floats(transmit("bits.f32", ODD_SIZES));
    int[] codeBits = IntStream.range(0, values.length).map(i -> values[i] < 0 ? 1 : 0).toArray();
    Points points = Points.named(name);
    List<double[]> expected = new ArrayList<>();
    expected.addAll(List.of(points.map(SYNC_BITS.chars().map(digit -> digit - '0').toArray())));
    expected.addAll(List.of(points.map(new int[24])));
    expected.addAll(List.of(points.map(codeBits)));

    String link = "--modulation %s --positive %s --sync-word %s --sync-skip 24 --carrier search";
    float[] sent =
        TestData.floats(transmit("x.cf32", ODD_SIZES + link.formatted(name, positive, SYNC_BITS)));
    double scale = name.equals("qpsk") ? Math.sqrt(2) : 1;
    assertEquals(2 * expected.size(), sent.length);
    for (int i = 0; i < sent.length; i++) {
      assertEquals(scale * expected.get(i / 2)[i % 2], sent[i], 1e-6, "number " + i);
    }
  }

  @ParameterizedTest
  @CsvSource({"bpsk, real", "qpsk, iq"})
  void bpskAndQpskAreWhatComplexGives(String modulation, String parts) throws IOException {
    String link = "--preset gnuradio --sync-word 1ACFFC1D --frames 3 --snr 2 ";
    assertArrayEquals(
        Files.readAllBytes(transmit("a.f32", link + "--complex " + parts)),
        Files.readAllBytes(transmit("b.f32", link + "--modulation " + modulation)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"bpsk", "qpsk", "8psk", "64qam"})
  void bothPartsHaveTheNoiseOfTheCodesEbN0(String name) {
    String link = "--preset robust -K 256 --frames 100 --payload 01 --modulation " + name;
    float[] clean = TestData.floats(transmit("clean.cf32", link));
    float[] noisy = TestData.floats(transmit("noisy.cf32", link + " --snr 10"));
    double power = 2 * meanProduct(clean, clean);
    double gain = meanProduct(clean, noisy) / meanProduct(clean, clean);
    // Symbols of unequal power have their nominal power of 1 only on average over all payloads.
    double energyOfABit = (name.equals("64qam") ? 1 : power) / (Points.named(name).bits * 0.25);
    for (int part = 0; part < 2; part++) {
      double squares = 0;
      for (int i = part; i < clean.length; i += 2) {
        squares += Math.pow(noisy[i] / gain - clean[i], 2);
      }
      double noiseDensity = 2 * squares / (clean.length / 2.0);
      assertEquals(10, 10 * Math.log10(energyOfABit / noiseDensity), 0.15);
    }
  }

  private static double meanProduct(float[] a, float[] b) {
    return IntStream.range(0, a.length).mapToDouble(i -> (double) a[i] * b[i]).sum() / a.length;
  }

  @Test
  void integersFillTheirRange() throws IOException {
    byte[] sent =
        Files.readAllBytes(transmit("x.bin", "--modulation 16qam --format i8 --frames 2"));
    assertEquals(
        List.of(-127, -42, 42, 127),
        IntStream.range(0, sent.length).map(i -> sent[i]).distinct().sorted().boxed().toList());
  }

  @ParameterizedTest
  @CsvSource({
    "x.f32, --preset robust",
    "x.cf32, --preset robust",
    "x.txt, --preset robust --modulation qpsk",
    "x.ci16, --preset robust --modulation 8psk --max-offset 0.05",
    "x.bin, --preset robust --modulation 64qam --format u8",
    "x.cf32, --preset robust --complex qi --positive one -E 251 --shorten last",
    "x.cf32, --preset gnuradio --modulation 16qam",
    "x.f32, --preset gnuradio --carrier search --sync-word 034776C7272895B0",
    "x.f32, --sync-word 034776C7272895B0 --sync-skip 5",
    "x.cf32, --preset robust --constellation POINTS"
  })
  void replayWithTheSameFlagsDecodesWhatWasSent(String name, String flags) throws IOException {
    Path points = Files.writeString(folder.resolve("points.txt"), "0 0\n3 0\n0 2\n-3 -1\n");
    String link = "-N 256 -K 96 " + flags.replace("POINTS", points.toString());
    Path sent = folder.resolve("sent.hex");
    Path file = transmit(name, link + " --frames 5 --snr 16 --sent " + sent);
    assertEquals(
        Files.readAllLines(sent), CommandRun.of("replay {} --jsonl " + link, file).payloads());
  }

  @ParameterizedTest
  @CsvSource({
    "--preset robust, llr",
    "--preset robust --modulation 8psk, pdu",
    "--preset robust --modulation 16qam, stream",
    "--preset robust --modulation qpsk --carrier locked, pdu"
  })
  void receiveDecodesEachFormOfMessage(String flags, String form) throws IOException {
    String link = " -N 256 -K 96 " + flags;
    String sockets = "receive --in tcp://127.0.0.1:* --in-bind --out tcp://127.0.0.1:* --print";
    try (Child receiver =
        Child.polarflip((sockets + " --deadline off --overload wait" + link).split(" "))) {
      String address = receiver.awaitErr("input on (\\S+)").group(1);
      String line = "transmit --out-connect --out {} --out-form {} --payload 4869 --frames 1";
      CommandRun.of(line + link, address, form).succeeded();
      receiver.awaitOut("0 ok 4869\\s");
    }
  }
}
