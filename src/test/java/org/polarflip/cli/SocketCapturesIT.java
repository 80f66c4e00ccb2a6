package org.polarflip.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.polarflip.cli.config.SocketInputOptions;
import org.polarflip.frame.Complex;
import org.polarflip.frame.Framer;
import org.polarflip.frame.SampleType;
import org.polarflip.frame.SoftFrame;
import org.polarflip.frame.Unsigned;
import org.polarflip.io.zmq.SocketSource;
import org.polarflip.io.zmq.Sockets;
import org.polarflip.io.zmq.SoftBitSender;
import org.polarflip.io.zmq.config.Endpoint;
import org.polarflip.io.zmq.config.Security;
import org.polarflip.io.zmq.jeromq.ReopeningSocket;
import org.polarflip.link.FramingSettings;
import org.polarflip.link.LinkSpec;
import org.polarflip.receiver.Link;
import org.polarflip.testing.Collector;
import org.polarflip.testing.Specs;
import org.polarflip.testing.TestData;
import org.zeromq.SocketType;
import picocli.CommandLine;

/** GNU Radio's captured messages, and our own sender's, through real sockets. */
@Timeout(value = 180, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SocketCapturesIT {
  private final Sockets sockets = new Sockets(Security.NONE, line -> {});
  private final Collector out = new Collector();

  private List<String> receive(String capture, String extraFlags) throws IOException {
    try (ReopeningSocket sender = sockets.bind("", SocketType.XPUB, Endpoint.anyLoopbackPort())) {
      List<String> ofLink = new ArrayList<>(List.of("--preset=gnuradio", "-N=256", "-K=128"));
      ofLink.add("--frozen-set=" + TestData.capture(capture + ".frozen.txt"));
      SocketInputOptions input = new SocketInputOptions();
      CommandLine line = new CommandLine(input).setUnmatchedArgumentsAllowed(true);
      ofLink.addAll(
          line.parseArgs(("--in " + sender.endpoint() + " " + extraFlags).strip().split(" "))
              .unmatched());
      LinkSpec spec = FramingSettings.live(Specs.of(ofLink));
      Link link = spec.link();
      try (SocketSource source =
          input.open(sockets, FramingSettings.framer(spec), FramingSettings.streamType(spec))) {
        while (sender.receive(100).isEmpty()) {
          source.poll(out);
        }
        for (List<byte[]> parts : TestData.messages(TestData.capture(capture + ".zmq"))) {
          sender.send(parts.toArray(byte[][]::new));
        }
        while (out.frames.size() < 24 && out.malformed.isEmpty()) {
          source.poll(out);
        }
        source.flush(out);
      }
      assertEquals(List.of(), out.malformed);
      assertEquals(List.of(), out.gaps);
      assertEquals(24, out.frames.size());
      return out.payloads(link.newDecoder());
    }
  }

  @ParameterizedTest
  @CsvSource({
    "f32-plain, '', a plain stream",
    "f32-softdecoder, '', a plain stream",
    "f32-systematic, --systematic, a plain stream",
    "i8-plain, --format i8, read as i8",
    "u8-offset, --format u8, read as u8",
    "f32-tagged, '', a stream with tags",
    "f32-tagged, --sync-tag packet_len --in-form TAGGED, a stream with tags",
    "f32-keyed, '', under the key",
    "f32-keyed, --key llr --in-form STREAM, under the key",
    "f32-keyed-tagged, '', 'with tags, read as f32, under the key'",
    "f32-vlen256-tagged, '', vectors of 256",
    "f32-vlen256-tagged, --sync-tag packet_len, vectors of 256",
    "f32-sync-tagged, --sync-tag sync, a stream with tags",
    "f32-sync-tagged, --sync-word 034776C7272895B0, a stream with tags",
    "pdu-f32-meta, '', PDUs (f32vector)",
    "pdu-f32-nometa, --in-form PDU, PDUs"
  })
  void everyCaptureGivesItsPayloadsAndIsNamed(String capture, String flags, String notice)
      throws IOException {
    assertEquals(
        TestData.lines(TestData.capture(capture + ".payloads.hex")), receive(capture, flags));
    assertTrue(out.notices.toString().contains(notice), out.notices::toString);
  }

  @Test
  void aPdusMetadataReachesItsFrame() throws IOException {
    receive("pdu-f32-meta", "");
    SoftFrame frame = out.frames.get(3);
    assertEquals(1_700_000_003_250_000_000L, frame.timeNanos().orElseThrow());
    Map<String, Object> metadata = frame.metadata();
    assertEquals(15, metadata.size());
    assertEquals(List.of(new Unsigned(1_700_000_003), 0.25), metadata.get("rx_time"));
    assertEquals(new Unsigned(Long.MIN_VALUE + 3), metadata.get("sample"));
    assertEquals(Map.of("ant", "RX2", "ch", 1L), metadata.get("nested"));
    assertEquals(List.of("a", 1L), metadata.get("pair"));
    assertEquals(List.of(new Complex(1, 2), new Complex(3, -4)), metadata.get("taps"));
    assertArrayEquals(new byte[] {1, 2, -1}, (byte[]) metadata.get("id"));
  }

  @Test
  void streamTagsReachTheFrameThatTheyLieOn() throws IOException {
    receive("f32-tagged", "");
    assertTrue(out.frames.get(0).timeNanos().isPresent());
    assertEquals(Set.of("packet_len"), out.frames.get(1).metadata().keySet());
    assertEquals(Set.of("packet_len", "note"), out.frames.get(2).metadata().keySet());
  }

  @ParameterizedTest
  @CsvSource({"PUB, LLR", "PUB, STREAM", "PUSH, PDU"})
  void ourSenderLosesNothingToAReceiverThatKnowsNothingOfIt(
      SoftBitSender.Pattern pattern, SoftBitSender.Form form) throws IOException {
    List<SoftFrame> frames = new ArrayList<>();
    for (int i = 0; i < 3000; i++) {
      float[] values = new float[33];
      values[1] = i;
      frames.add(new SoftFrame(values, 1, 32).id(i).timeNanos(5).link("a"));
    }
    try (SoftBitSender sender =
        SoftBitSender.open(
            sockets, Endpoint.anyLoopbackPort(), pattern, true, form, SampleType.F32)) {
      SocketInputOptions input =
          CommandLine.populateCommand(new SocketInputOptions(), "--in=" + sender.endpoint());
      try (SocketSource source = input.open(sockets, Framer.backToBack(32), SampleType.F32)) {
        CompletableFuture<Boolean> sent =
            CompletableFuture.supplyAsync(
                () -> sender.awaitReceiver(Duration.ofMinutes(3)) && sender.send(frames));
        while (out.frames.size() < frames.size()) {
          source.poll(out);
        }
        assertTrue(sent.join());
      }
    }
    for (int i = 0; i < frames.size(); i++) {
      SoftFrame frame = out.frames.get(i);
      assertEquals(i, Collector.values(frame)[0]);
      if (form != SoftBitSender.Form.STREAM) {
        assertEquals(
            List.of((long) i, 5L, "a"),
            List.of(frame.id().orElseThrow(), frame.timeNanos().orElseThrow(), frame.link()));
      }
    }
  }
}
