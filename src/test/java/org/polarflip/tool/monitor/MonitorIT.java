package org.polarflip.tool.monitor;

import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.protobuf.ByteString;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.polarflip.cli.Main;
import org.polarflip.proto.v1.Frame;
import org.polarflip.proto.v1.FrameBatch;
import org.polarflip.proto.v1.LinkSummary;
import org.polarflip.proto.v1.ReceiverStats;
import org.polarflip.proto.v1.Status;
import org.polarflip.proto.v1.Value;
import org.polarflip.testing.Child;
import org.polarflip.testing.Needs;

class MonitorIT {
  private static final String MARKUP = "<img src=x id=planted>\"\n\033[2J";
  private static final String LONG_PAYLOAD = "c0ffee".repeat(100);
  private static final String CODE = " -N 64 -K 24 ";
  private static final Path CHROMIUM = Path.of("/usr/bin/chromium");

  /** Repeats garbage, statistics and a frame through libzmq. */
  private static final String PUBLISHER =
      """
      import sys, time, zmq
      socket = zmq.Context().socket(zmq.PUB)
      socket.bind("tcp://127.0.0.1:*")
      print(socket.last_endpoint.decode(), flush=True)
      while True:
          socket.send_multipart([b"stats", b"\\xff\\xff"])
          socket.send_multipart([b"stats", bytes.fromhex(sys.argv[1])])
          socket.send_multipart([b"frames", b"\\xff"])
          socket.send_multipart([b"frames", bytes.fromhex(sys.argv[2])])
          time.sleep(0.1)
      """;

  /** Runs the monitor in a terminal, presses a key, and prints what became of both. */
  private static final String TERMINAL =
      """
      import fcntl, os, select, signal, subprocess, sys, termios
      keyboard, terminal = os.openpty()
      before = termios.tcgetattr(terminal)
      def take_terminal():
          fcntl.ioctl(0, termios.TIOCSCTTY, 0)
          signal.signal(signal.SIGINT, signal.SIG_DFL)
      for key in b"q", b"\\x03":
          monitor = subprocess.Popen(
              ["bin/polarflip", "monitor", sys.argv[1]], stdin=terminal, stdout=terminal,
              start_new_session=True, preexec_fn=take_terminal, env={**os.environ, "TERM": "xterm"})
          screen = b""
          while b"Press q to end" not in screen:
              screen += os.read(keyboard, 4096)
          changed = termios.tcgetattr(terminal) != before
          os.write(keyboard, key)
          while monitor.poll() is None:
              if select.select([keyboard], [], [], 0.05)[0]:
                  os.read(keyboard, 4096)
          print(changed, monitor.returncode, termios.tcgetattr(terminal) == before)
      """;

  @TempDir Path folder;

  private static Child polarflip(String words) {
    return Child.polarflip(words.strip().split(" +"));
  }

  private static String get(String page, String path, String host) throws IOException {
    try (Socket socket = new Socket("127.0.0.1", URI.create(page).getPort())) {
      String request = "GET " + path + " HTTP/1.0\r\nHost: " + host + "\r\n\r\n";
      socket.getOutputStream().write(request.getBytes(StandardCharsets.US_ASCII));
      return new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    }
  }

  private static int exitCode(StringWriter output, String... arguments) {
    PrintWriter writer = new PrintWriter(output, true);
    return Main.commandLine().setOut(writer).setErr(writer).execute(arguments);
  }

  private static Child publisher() {
    Needs.pythonModule("zmq");
    ReceiverStats stats =
        ReceiverStats.newBuilder()
            .setInstanceId(MARKUP)
            .setEngine(MARKUP)
            .setUptimeNanos(1)
            .setIntervalNanos(Child.PATIENCE.toNanos())
            .setFramesIn(4321)
            .setFramesOk(4000)
            .setFramesRescued(1234)
            .setFramesSyncMissed(567)
            .addLinks(
                LinkSummary.newBuilder()
                    .setName(MARKUP)
                    .setCodeLength(64)
                    .setPayloadBits(24)
                    .setFrameLength(64)
                    .setCrc("crc8")
                    .setPreset("paper"))
            .addAllSoftValuesOk(Collections.nCopies(65, 1L))
            .build();
    Frame frame =
        Frame.newBuilder()
            .setSequence(98765)
            .setStatus(Status.STATUS_CRC_FAILED)
            .putMetadata(MARKUP, Value.getDefaultInstance())
            .build();
    Frame.Builder good = Frame.newBuilder().setStatus(Status.STATUS_OK);
    FrameBatch batch =
        FrameBatch.newBuilder()
            .addFrames(good.setPayload(ByteString.copyFromUtf8("<img src=y> 73\0\0")))
            .addFrames(good.setPayload(ByteString.fromHex(LONG_PAYLOAD)))
            .addFrames(frame)
            .build();
    return Child.start(
        Needs.PYTHON,
        "-c",
        PUBLISHER,
        HexFormat.of().formatHex(stats.toByteArray()),
        HexFormat.of().formatHex(batch.toByteArray()));
  }

  @Test
  void addsUpTwoReceiversThatShareOneSender() throws Exception {
    try (Child sender =
        polarflip(
            "transmit" + CODE + "--snr 8 --rate 500 --out tcp://127.0.0.1:* --out-socket push")) {
      String receive =
          "receive"
              + CODE
              + "--engine reference --warm-up off --deadline off --stats-interval 100ms --sender push"
              + " --out tcp://127.0.0.1:* --in "
              + sender.awaitErr("soft bits on (\\S+)").group(1);
      try (Child first = polarflip(receive);
          Child second = polarflip(receive)) {
        watchToTheEnd(first, second);
      }
    }
  }

  private static void watchToTheEnd(Child first, Child second) throws Exception {
    String one = first.awaitErr("results on (\\S+)").group(1);
    String two = second.awaitErr("results on (\\S+)").group(1);
    try (Child monitor = polarflip("monitor --jsonl --until-stopped " + one + " " + two)) {
      monitor.awaitOut(one + "\".*\"frames_ok\":[1-9]");
      monitor.awaitOut(two + "\".*\"frames_ok\":[1-9]");
      StringWriter said = new StringWriter();
      assertEquals(0, exitCode(said, "health", one, "--timeout", "3min"), said::toString);
      first.signal("TERM");
      second.signal("TERM");
      assertEquals(0, monitor.awaitExit(), monitor.err());
      List<String> lines = monitor.out().lines().toList();
      JsonNode total = new ObjectMapper().readTree(lines.get(lines.size() - 1));
      long framesIn = 0;
      for (Child receiver : List.of(first, second)) {
        receiver.awaitExit();
        framesIn +=
            Long.parseLong(receiver.awaitErr("([\\d,]+) frames?\\b").group(1).replace(",", ""));
      }
      assertEquals("total", total.path("endpoint").asText());
      assertEquals("stopped", total.path("diagnosis").asText());
      assertEquals(framesIn, total.path("frames_in").asLong(), first.err());
    }
  }

  @Test
  void aSendersTextStaysTextInJsonMetricsAndThePage() throws Exception {
    Needs.require(Files.exists(CHROMIUM), "Chromium");
    try (Child publisher = publisher();
        Child monitor =
            polarflip("monitor --jsonl --web 0 " + publisher.awaitOut("tcp://\\S+\n").group())) {
      String page = monitor.awaitErr("page on (\\S+)").group(1);
      String line = monitor.awaitOut("(?m)^.*\"frames_in\":4321.*\n").group();
      assertEquals(MARKUP, new ObjectMapper().readTree(line).path("instance_id").asText());
      assertFalse(line.contains("\033"));

      String metrics = get(page, "/metrics", "localhost");
      assertTrue(
          metrics.matches(
              "(?s).*\npolarflip_frames_total\\{receiver=\"[^\"]+\",status=\"ok\"} 4000\\.0\n.*"),
          metrics);
      assertTrue(metrics.contains("id=planted>\\\"\\\\n\\\\x1b[2J\""), metrics);
      assertTrue(get(page, "/health", "localhost").startsWith("HTTP/1.1 200"));
      assertTrue(get(page, "/state.json", "elsewhere.example").startsWith("HTTP/1.1 403"));
      assertTrue(get(page, "/absent", "localhost").startsWith("HTTP/1.1 404"));

      await()
          .atMost(Child.PATIENCE)
          .until(() -> get(page, "/state.json", "localhost").contains("98765"));
      String dom = render(page);
      assertEquals(9, dom.split("<canvas", -1).length - 1, dom);
      assertTrue(dom.contains("<strong>1,234</strong>"), dom);
      assertTrue(dom.contains("<strong>567</strong>"), dom);
      assertTrue(dom.contains("</strong> N = 64, K = 24, CRC: crc8, preset: paper"), dom);
      assertTrue(dom.contains("<td>" + LONG_PAYLOAD + "</td>"), dom);
      assertTrue(dom.contains("<td>&lt;img src=y&gt; 73</td>"), dom);
      assertTrue(dom.contains("<td>98765</td><td>crc_failed</td>"), dom);
      assertTrue(dom.contains("&lt;img src=x id=planted&gt;") && !dom.contains("<img"), dom);
      assertEquals(
          1, monitor.err().lines().filter(said -> said.contains("cannot be read")).count());
    }
  }

  /** No name resolves, so whatever the page shows came from the monitor. */
  private String render(String page) throws Exception {
    try (Child browser =
        Child.start(
            CHROMIUM.toString(),
            "--headless",
            "--no-sandbox",
            "--disable-gpu",
            "--disable-background-networking",
            "--no-proxy-server",
            "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
            "--user-data-dir=" + folder,
            "--virtual-time-budget=1500",
            "--dump-dom",
            page)) {
      assertEquals(0, browser.awaitExit(), browser.err());
      return browser.out();
    }
  }

  @Test
  void qAndCtrlCEndThePanelAndLeaveTheTerminalAsItWas() throws Exception {
    try (Child publisher = publisher();
        Child user =
            Child.start(
                Needs.PYTHON, "-c", TERMINAL, publisher.awaitOut("(tcp://\\S+)\n").group(1))) {
      assertEquals(0, user.awaitExit(), user.err());
      assertEquals(List.of("True 0 True", "True 130 True"), user.out().lines().toList());
    }
  }

  @Test
  void endsQuietlyWhenItsReaderHasHadEnough() throws Exception {
    try (Child publisher = publisher();
        Child shell =
            Child.start(
                "bash",
                "-o",
                "pipefail",
                "-c",
                "bin/polarflip monitor \"$0\" | head -n 2",
                publisher.awaitOut("(tcp://\\S+)\n").group(1))) {
      assertEquals(0, shell.awaitExit(), shell.err());
      assertEquals(2, shell.out().lines().filter(line -> line.contains("frames/s")).count());
    }
  }

  @Test
  void withoutAReceiverHealthFailsAndABusyPortIsBadInput() throws Exception {
    try (ServerSocket mute = new ServerSocket(0, 5, InetAddress.getLoopbackAddress())) {
      String port = Integer.toString(mute.getLocalPort());
      StringWriter said = new StringWriter();
      assertEquals(1, exitCode(said, "health", port, "--timeout", "200ms"));
      assertEquals(2, exitCode(said, "monitor", port, "--web", port));
      assertEquals(2, exitCode(said, "monitor", port, "--web", "99999"));
      assertEquals(3, said.toString().lines().count(), said.toString());
      try (Child monitor = polarflip("monitor --web 0 " + port)) {
        String health = get(monitor.awaitErr("page on (\\S+)").group(1), "/health", "127.0.0.1");
        assertTrue(health.startsWith("HTTP/1.1 503") && health.contains("no_receiver"), health);
      }
    }
  }
}
