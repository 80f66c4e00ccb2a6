package org.polarflip.cli;

import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.polarflip.io.zmq.Sockets;
import org.polarflip.io.zmq.config.Endpoint;
import org.polarflip.io.zmq.config.Security;
import org.polarflip.io.zmq.jeromq.ReopeningSocket;
import org.polarflip.proto.v1.LinkState;
import org.polarflip.proto.v1.ReceiverStats;
import org.polarflip.testing.Child;
import org.polarflip.testing.Needs;
import org.polarflip.testing.TestData;
import org.zeromq.SocketType;

/** Real receivers against a libzmq peer that is late, dies, sends rubbish or has the wrong key. */
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SenderFaultsIT {
  private static final List<String> SENT =
      TestData.lines(TestData.capture("file-raw.payloads.hex"));
  private static final Pattern PAYLOAD = Pattern.compile("\"payload\":\"(\\w+)\".*\\n");
  private static final int MIB = 1 << 20;

  private final Sockets sockets = new Sockets(Security.NONE, line -> {});
  private final List<Child> children = new ArrayList<>();
  private Child peer;
  private int commands;

  @BeforeEach
  void startPeer() {
    Needs.pythonModule("zmq");
    peer = Child.start(Needs.PYTHON, "src/test/python/soft_bit_peer.py");
    children.add(peer);
  }

  @AfterEach
  void endAll() throws IOException {
    for (Child child : children) {
      child.close();
    }
  }

  private void begin(Object... words) throws IOException {
    String line = String.join("\t", List.of(words).stream().map(String::valueOf).toList());
    peer.process().getOutputStream().write((line + "\n").getBytes(StandardCharsets.UTF_8));
    peer.process().getOutputStream().flush();
    commands++;
  }

  private void peerDoes(Object... words) throws IOException {
    begin(words);
    peer.awaitOut("done " + commands + "\\n");
  }

  private String peerAddress() {
    return peer.awaitOut("address (\\S+)\\n").group(1);
  }

  private Child polarflip(List<String> arguments) {
    List<String> command = new ArrayList<>(List.of("bin/polarflip"));
    command.addAll(arguments);
    ProcessBuilder builder = new ProcessBuilder(command);
    builder.environment().put(Child.JAVA_OPTS, "-Xmx128m " + Child.SHORT_RUN);
    children.add(new Child(builder));
    return children.get(children.size() - 1);
  }

  private Child receiver(String in, String... flags) {
    List<String> arguments = new ArrayList<>(List.of("receive", "--in", in));
    arguments.addAll(
        List.of(
            ("--out tcp://127.0.0.1:* --preset gnuradio -N 256 -K 128 --jsonl --deadline off"
                    + " --stats-interval 100ms --warm-up off")
                .split(" ")));
    arguments.addAll(List.of(flags));
    return polarflip(arguments);
  }

  private static String announced(Child receiver, String what) {
    return receiver.awaitErr(what + " on (tcp:\\S+)\\n").group(1);
  }

  private static List<String> payloads(Child receiver) {
    return PAYLOAD.matcher(receiver.out()).results().map(match -> match.group(1)).toList();
  }

  private static void awaitPayloads(Child receiver, int count) {
    await()
        .atMost(Child.PATIENCE)
        .pollInterval(Duration.ofMillis(10))
        .until(() -> payloads(receiver).size() >= count || !receiver.process().isAlive());
    assertEquals(count, payloads(receiver).size(), receiver::err);
  }

  private ReceiverStats awaitStats(Child receiver, Predicate<ReceiverStats> wanted)
      throws IOException {
    Endpoint out = Endpoint.parse(announced(receiver, "results"));
    try (ReopeningSocket stats =
        sockets.connect(SocketType.SUB, out, sub -> sub.subscribe("stats"))) {
      while (true) {
        assertTrue(receiver.process().isAlive() && !Thread.interrupted(), receiver::err);
        List<byte[]> parts = stats.receive(100);
        if (!parts.isEmpty() && wanted.test(ReceiverStats.parseFrom(parts.get(1)))) {
          return ReceiverStats.parseFrom(parts.get(1));
        }
      }
    }
  }

  private void assertCounts(Child receiver, long frames, long malformed, long gaps)
      throws IOException {
    ReceiverStats stats = awaitStats(receiver, now -> now.getFramesOk() >= frames);
    assertEquals(
        List.of(frames, frames, malformed, gaps),
        List.of(
            stats.getFramesIn(),
            stats.getFramesOk(),
            stats.getMalformedMessages(),
            stats.getGaps()),
        receiver::err);
  }

  @Test
  void theSenderStartsLateIsKilledFiftyTimesAndFreezes() throws IOException {
    String address;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      address = "tcp://127.0.0.1:" + free.getLocalPort();
    }
    Child receiver = receiver(address);
    awaitStats(receiver, stats -> stats.getLinkState() == LinkState.LINK_STATE_WAITING);
    List<String> expected = new ArrayList<>();
    for (int life = 0; life <= 50; life++) {
      if (life > 0) {
        peerDoes("signal", "SIGKILL");
      }
      peerDoes("spawn", address, life % 20, 2.5);
      expected.addAll(SENT.subList(life % 20, life % 20 + 2));
      awaitPayloads(receiver, expected.size());
    }
    assertEquals(expected, payloads(receiver));
    assertCounts(receiver, 102, 0, 50);

    peerDoes("signal", "SIGSTOP");
    awaitStats(receiver, stats -> stats.getLinkState() == LinkState.LINK_STATE_LOST);
    peerDoes("signal", "SIGCONT");
    awaitPayloads(receiver, 104);
    assertCounts(receiver, 104, 0, 51);
  }

  @Test
  void oversizedGarbledAndManyPartMessagesAreCountedAndTheNextFramesDecode() throws IOException {
    peerDoes("bind", "XPUB");
    Child receiver = receiver(peerAddress());
    peerDoes("subscription");
    peerDoes("send", 0, 2);
    peerDoes("zeros", 1, 7);
    peerDoes("zeros", 3, 4);
    peerDoes("zeros", 2000, 4);
    peerDoes("send", 2, 2);
    awaitPayloads(receiver, 4);
    assertCounts(receiver, 4, 3, 0);

    peerDoes("zeros", 1, 200 * MIB);
    peerDoes("subscription");
    peerDoes("send", 4, 2);
    awaitPayloads(receiver, 6);
    assertCounts(receiver, 6, 4, 1);

    // Each part is within the limit, and together they are more than the heap.
    peerDoes("zeros", 200, MIB);
    peerDoes("subscription");
    peerDoes("send", 6, 2);
    awaitPayloads(receiver, 8);
    assertCounts(receiver, 8, 5, 2);
    assertEquals(SENT.subList(0, 8), payloads(receiver));
  }

  @Test
  void aReceiverThatListensDetectsItsSenderAndSurvivesAnOversizedMessage() throws IOException {
    Child receiver = receiver("tcp://127.0.0.1:*", "--in-bind");
    peerDoes("connect", "PUSH", announced(receiver, "input"));
    peerDoes("send", 0, 2);
    awaitPayloads(receiver, 2);
    peerDoes("zeros", 1, 17 * MIB);
    receiver.awaitErr("larger than 16 MiB");
    peerDoes("send", 2, 2);
    awaitPayloads(receiver, 4);
    assertCounts(receiver, 4, 1, 1);
  }

  /**
   * About one connect in a hundred stalls in JeroMQ until the handshake timer ends it. That timer
   * must be far below its default of 30 s, and the connect must then be tried again.
   */
  @Test
  void fiveHundredConnectsAllGetThrough() throws Exception {
    peerDoes("bind", "XPUB");
    Endpoint address = Endpoint.parse(peerAddress());
    begin("greet", 500);
    ForkJoinPool threads = new ForkJoinPool(4);
    threads
        .submit(
            () ->
                IntStream.range(1000, 1500)
                    .parallel()
                    .forEach(topic -> awaitFirstMessage(address, "" + topic)))
        .get();
    threads.shutdown();
    peer.awaitOut("done " + commands);
  }

  private void awaitFirstMessage(Endpoint address, String topic) {
    AtomicInteger handshakeMillis = new AtomicInteger();
    try (ReopeningSocket socket =
        sockets.connect(
            SocketType.SUB,
            address,
            options -> {
              options.subscribe(topic);
              handshakeMillis.set(options.getHandshakeIvl());
            })) {
      assertTrue(
          handshakeMillis.get() > 0 && handshakeMillis.get() <= 1000, handshakeMillis::toString);
      while (socket.receive(100).isEmpty()) {
        assertTrue(peer.process().isAlive(), peer::err);
      }
    }
  }

  @Test
  void twoReceiversShareOneSenderAndItsOffsetsRestoreTheOrder() throws IOException {
    peerDoes("bind", "PUSH");
    List<Child> both =
        List.of(receiver(peerAddress(), "--shared"), receiver(peerAddress(), "--shared"));
    peerDoes("handshake");
    peerDoes("handshake");
    peerDoes("capture", "f32-vlen256-tagged");
    await()
        .atMost(Child.PATIENCE)
        .until(() -> payloads(both.get(0)).size() + payloads(both.get(1)).size() == 24);
    TreeMap<Long, String> byOffset = new TreeMap<>();
    Pattern frame = Pattern.compile("\"payload\":\"(\\w+)\".*\"stream_offset\":(\\d+)");
    for (Child receiver : both) {
      assertCounts(receiver, payloads(receiver).size(), 0, 0);
      assertTrue(payloads(receiver).size() > 0);
      for (MatchResult match : frame.matcher(receiver.out()).results().toList()) {
        byOffset.put(Long.parseLong(match.group(2)), match.group(1));
      }
    }
    assertEquals(
        TestData.lines(TestData.capture("f32-vlen256-tagged.payloads.hex")),
        List.copyOf(byOffset.values()));
    assertEquals(23 * 256, byOffset.lastKey());
  }

  @Test
  void aStreamWithoutWholeFramesIsNotSharedOut() throws IOException {
    peerDoes("bind", "PUSH");
    Child receiver = receiver(peerAddress(), "--shared");
    peerDoes("handshake");
    peerDoes("send", 0, 1.5);
    receiver.awaitErr("cannot share out this stream: a message of 384 values");
  }

  @Test
  void onlyAListedKeyGetsResultsOrControl(@TempDir Path keys) throws Exception {
    for (String name : List.of("sender", "receiver", "friend", "stranger")) {
      assertEquals(0, Main.commandLine().execute("keygen", keys.resolve(name).toString()));
    }
    String server = keys + "/receiver.key";
    peerDoes("bind", "XPUB", keys + "/sender.key_secret");
    Child receiver =
        receiver(
            peerAddress(),
            "--control=tcp://127.0.0.1:*",
            "--curve-key=" + keys + "/receiver.key_secret",
            "--curve-server=" + keys + "/sender.key",
            "--curve-allow=" + keys + "/friend.key");
    String results = announced(receiver, "results");
    peerDoes("listen", "plain", results);
    peerDoes("listen", "stranger", results, server, keys + "/stranger.key_secret");
    receiver.awaitErr("refused a client at 127.0.0.1");
    peerDoes("listen", "friend", results, server, keys + "/friend.key_secret");
    peerDoes("hear", "friend", "stats");
    peerDoes("subscription");
    peerDoes("send", 0, 4);
    peerDoes("hear", "friend", "frames");
    awaitPayloads(receiver, 4);
    peerDoes("waiting", "plain");
    peerDoes("waiting", "stranger");
    assertTrue(peer.out().matches("(?s).*plain has 0.*stranger has 0.*"), peer::out);

    List<String> asFriend =
        List.of("--curve-server", server, "--curve-key", keys + "/friend.key_secret");
    Child health = polarflip(concat(List.of("health", results, "--timeout", "2min"), asFriend));
    Child monitor = polarflip(concat(List.of("monitor", results, "--jsonl"), asFriend));
    assertEquals(0, health.awaitExit(), health::err);
    monitor.awaitOut("\"frames_ok\":4");

    String control = announced(receiver, "control");
    Child stranger = control(control, "7", server, keys + "/stranger.key_secret");
    Child friend = control(control, "9", server, keys + "/friend.key_secret");
    assertEquals(0, friend.awaitExit(), friend::err);
    receiver.awaitErr("(?s)refused a client.*refused a client");
    stranger.process().destroy();
    assertEquals(1, Pattern.compile("polarflip: now ").matcher(receiver.err()).results().count());
  }

  private static List<String> concat(List<String> first, List<String> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }

  private Child control(String address, String attempts, String server, String secret) {
    return polarflip(
        List.of(
            "control",
            address,
            "--timeout=2min",
            "-T",
            attempts,
            "--curve-server",
            server,
            "--curve-key",
            secret));
  }
}
