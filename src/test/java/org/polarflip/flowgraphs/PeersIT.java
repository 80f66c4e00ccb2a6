package org.polarflip.flowgraphs;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.polarflip.flowgraphs.Companion.ANY_PORT;
import static org.polarflip.flowgraphs.Companion.LAUNCHER;

import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.polarflip.testing.Child;
import org.polarflip.testing.Needs;

/** The Companion block, and GNU Radio's stock ZeroMQ blocks at both ends of a receiver. */
class PeersIT {
  private static final String FRAMES = "200";

  @TempDir static Path home;
  private static Companion companion;
  private static List<String> sent;

  @BeforeAll
  static void transmit() throws Exception {
    companion = new Companion(home);
    Path payloads = home.resolve("sent.hex");
    companion.run(
        LAUNCHER,
        "transmit",
        "--preset=gnuradio",
        "--snr=5",
        "--frames=" + FRAMES,
        "--out=" + home.resolve("soft.f32"),
        "--sent=" + payloads);
    sent = Files.readAllLines(payloads);
  }

  @ParameterizedTest
  @ValueSource(strings = {"push_sink", "rep_sink", "push_msg_sink"})
  void sinkReachesTheReceiverAndSubMessageSourceReadsItsPdus(String sink) throws Exception {
    try (Child peers = peers(sink, "");
        Child receiver =
            Companion.receiver(
                peers, "--preset=gnuradio", "--overload=wait", "--pdu-out", ANY_PORT)) {
      try (OutputStream input = peers.process().getOutputStream()) {
        input.write(receiver.awaitErr("PDUs on (\\S+\\n)").group(1).getBytes(US_ASCII));
      }
      assertEquals(0, peers.awaitExit(), peers::err);
      assertEquals(sent, payloads(peers));
    }
  }

  @Test
  void blockLosesNothingStopsItsReceiverAndStartsAgain() throws Exception {
    try (Child peers = peers("block", "-T 10")) {
      peers.awaitOut("stopped");
      assertEquals(Stream.concat(sent.stream(), sent.stream()).toList(), payloads(peers));
      assertEquals(List.of(), peers.process().descendants().toList());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"stop", "ctrl-c"})
  void everyFrameThatTheBlocksTookComesOutAtAStopInMidTraffic(String how) throws Exception {
    try (Child link = companion.start(Needs.PYTHON, "src/test/python/gnuradio_link.py", how)) {
      assertEquals(0, link.awaitExit(), link::err);
      assertEquals(
          link.awaitErr("east: (\\d+) frames: ").group(1) + " PDUs",
          link.awaitOut("\\d+ PDUs").group());
      link.awaitErr("west: error: .*not sent: a payload has 17 bytes");
    }
  }

  @Test
  void transmitterFramesItsBurstsAndTheReceiverFindsTheirCarrier() throws Exception {
    companion.run(Needs.PYTHON, "src/test/python/gnuradio_bursts.py");
  }

  @Test
  void blockRaisesTheReceiversOwnMessage() throws Exception {
    try (Child peers = peers("block", "-N 1000")) {
      assertEquals(1, peers.awaitExit());
      peers.awaitErr("RuntimeError: .*did not start: .*1000.*power of two");
    }
  }

  @Test
  void blockSaysWhenItsReceiverDies() throws Exception {
    try (Child peers = peers("endless_block", "")) {
      peers.awaitErr("ready");
      peers.process().children().forEach(ProcessHandle::destroyForcibly);
      peers.awaitErr("the receiver ended with code -9");
    }
  }

  @Test
  void installedBlocksCanBeRemoved() throws Exception {
    Path description = home.resolve(".grc_gnuradio/polarflip_receiver.block.yml");
    Path examples = Files.createDirectory(home.resolve("examples"));
    Path edited = Files.writeString(examples.resolve("awgn_link.grc"), "mine");
    companion.run(LAUNCHER, "install-block", "--examples=" + examples);
    assertEquals("mine", Files.readString(edited));
    assertTrue(Files.exists(examples.resolve("qpsk_file.grc")));
    assertTrue(Files.exists(description));
    companion.run(LAUNCHER, "install-block", "--remove");
    assertFalse(Files.exists(description));
  }

  @ParameterizedTest
  @CsvSource({
    "XDG_DATA_HOME, .local/state/gnuradio, .grc_gnuradio .local/state/gnuradio",
    "XDG_STATE_HOME, other, .grc_gnuradio",
    "XDG_STATE_HOME, set/gnuradio, .grc_gnuradio set/gnuradio",
    "GR_STATE_PATH, .local/state/gnuradio, .grc_gnuradio set",
    "GRC_HIER_PATH, .local/state/gnuradio, set"
  })
  void blocksGoWhereOldAndNewCompanionsLook(
      String variable, String existing, String expected, @TempDir Path newHome) throws Exception {
    Files.createDirectories(newHome.resolve(existing));
    String setting = variable + "=" + newHome.resolve("set");
    new Companion(newHome).run("env", setting, "POLARFLIP_CACHE=off", LAUNCHER, "install-block");
    try (Stream<Path> files = Files.walk(newHome)) {
      assertEquals(
          List.of(expected.split(" ")),
          files
              .filter(file -> file.endsWith("polarflip_receiver.block.yml"))
              .map(file -> newHome.relativize(file.getParent()).toString())
              .sorted()
              .toList());
    }
  }

  private static Child peers(String name, String flags) {
    String softBits = home.resolve("soft.f32").toString();
    return companion.start(
        Needs.PYTHON, "src/test/python/gnuradio_peers.py", name, softBits, FRAMES, flags);
  }

  private static List<String> payloads(Child peers) {
    return peers
        .out()
        .lines()
        .filter(line -> line.matches("\\p{XDigit}+ .*extra_attempts.* sequence snr_db.*"))
        .map(line -> line.substring(0, line.indexOf(' ')))
        .toList();
  }
}
