package org.polarflip.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.polarflip.decode.Scheme;
import org.polarflip.frame.SampleType;
import org.polarflip.frame.SoftFrame;
import org.polarflip.io.zmq.Sockets;
import org.polarflip.io.zmq.SoftBitSender;
import org.polarflip.io.zmq.config.Endpoint;
import org.polarflip.io.zmq.config.Security;
import org.polarflip.testing.Child;
import org.polarflip.testing.CommandRun;
import org.polarflip.testing.Specs;

class SeveralLinksIT {
  private static final String ANY_PORT = "tcp://127.0.0.1:*";
  private static final String PROFILE =
      """
      preset = "nr-pdcch"
      K = 40
      E = 108
      rnti = [0x4601, 0x4602]

      [links.mib]
      preset = "nr-pbch"

      [links.beacon]
      preset = "gnuradio"
      N = 64
      K = 16
      """;

  @TempDir Path folder;

  private static SoftFrame frame(String flags, String payload, Map<String, Object> metadata) {
    Scheme scheme = Specs.of(flags).scheme();
    float[] symbols = new float[scheme.frameLength()];
    scheme.newEncoder().encode(HexFormat.of().parseHex(payload), symbols);
    return new SoftFrame(symbols).metadata(metadata);
  }

  @Test
  void mixedFramesDecodeLiveAndFromTheirRecording() throws Exception {
    String dci = "--preset nr-pdcch -K 40 -E 108 --rnti 0x4602";
    List<SoftFrame> frames =
        List.of(
            frame(dci, "0102030405", Map.of()),
            frame(dci, "0102030405", Map.of()).link("nowhere"),
            frame(dci + " -E 216", "0102030405", Map.of()),
            frame(
                dci + " -K 24 -E 432 --rnti 9", "0a0b0c", Map.of("K", 24L, "E", 432L, "rnti", 9L)),
            frame(
                "--preset nr-pbch --cell-id 77 --ssb-index 5",
                "7af00024",
                Map.of("link", "mib", "cell_id", 77L, "ssb_index", "search")),
            frame("--preset gnuradio -N 64 -K 16", "beef", Map.of()).link("beacon"));
    List<String> expected = List.of("0102030405", "0a0b0c", "7af00024", "beef");
    Path profile = Files.writeString(folder.resolve("links.toml"), PROFILE);
    Path recording = folder.resolve("mixed");
    try (SoftBitSender sender =
            SoftBitSender.open(
                new Sockets(Security.NONE, line -> {}),
                Endpoint.parse(ANY_PORT),
                SoftBitSender.Pattern.PUB,
                true,
                SoftBitSender.Form.LLR,
                SampleType.F32);
        Child receiver =
            Child.polarflip(
                "receive",
                "--config=" + profile,
                "--in=" + sender.endpoint(),
                "--out=" + ANY_PORT,
                "--record=" + recording,
                "--deadline=off",
                "--warm-up=off",
                "--jsonl")) {
      receiver.awaitErr("ready");
      assertTrue(sender.awaitReceiver(Child.PATIENCE));
      sender.send(frames);
      receiver.awaitOut("beef");
      receiver.signal("TERM");
      assertEquals(
          expected,
          new CommandRun(receiver.awaitExit(), receiver.out(), receiver.err()).payloads());
      assertTrue(receiver.out().contains("\"sfn\":978"), receiver::out);
      assertTrue(receiver.err().contains("unknown link 'nowhere'"), receiver::err);
    }
    assertEquals(expected, CommandRun.of("replay --jsonl {}", recording).payloads());
  }

  @Test
  void probeFindsTheSettingsOfALiveTransmitter() throws Exception {
    String command = "transmit -N 128 -K 48 --crc ccitt --systematic --format i8 --snr 7 --out ";
    try (Child transmitter = Child.polarflip((command + ANY_PORT).split(" "))) {
      String address = transmitter.awaitErr("soft bits on (\\S+)").group(1);
      assertEquals(
          "-N 128 -K 48 --crc ccitt --construction ga --design-snr 2.5 --bit-order natural"
              + " --positive zero --systematic --format i8",
          CommandRun.of("probe {} -N 128 -K 48 --listen 180", address).succeeded().out().strip());
    }
  }
}
