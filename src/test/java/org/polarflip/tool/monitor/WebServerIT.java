package org.polarflip.tool.monitor;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertLinesMatch;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.polarflip.io.zmq.config.Endpoint;

class WebServerIT {
  @Test
  @SuppressWarnings("try")
  void stalledClientsDoNotHoldUpHealth() throws IOException {
    List<String> log = new ArrayList<>();
    List<Socket> clients = new ArrayList<>();
    try (WebServer server =
        new WebServer(Endpoint.anyLoopbackPort(), List::of, new History(), log::add)) {
      int port = Integer.parseInt(log.get(0).replaceAll(".*:(\\d+)/", "$1"));
      for (int i = 0; i < 2 * RequestThreads.MAX_REQUESTS; i++) {
        clients.add(begin(port));
        if (i % 16 == 0) {
          assertHealthy(begin(port));
        }
      }
      assertHealthy(begin(port));
      // Had the answer waited for the stalled ones to time out, this one would be gone too.
      assertHealthy(clients.get(clients.size() - 1));
    } finally {
      for (Socket client : clients) {
        client.close();
      }
    }
  }

  @Test
  @SuppressWarnings("try")
  void aFaultIsAnsweredWith500AndLoggedOnce() throws IOException {
    List<String> log = new CopyOnWriteArrayList<>();
    Supplier<List<Snapshot>> broken =
        () -> {
          throw new IllegalStateException("out of order");
        };
    try (WebServer server =
        new WebServer(Endpoint.anyLoopbackPort(), broken, new History(), log::add)) {
      int port = Integer.parseInt(log.remove(0).replaceAll(".*:(\\d+)/", "$1"));
      assertStatus(500, begin(port));
      assertStatus(500, begin(port));
      assertLinesMatch(List.of("cannot answer /health: .*out of order at .*"), log);
    }
  }

  private static Socket begin(int port) throws IOException {
    Socket client = new Socket(InetAddress.getLoopbackAddress(), port);
    client.getOutputStream().write("GET /health HTTP/1.1\r\n".getBytes(US_ASCII));
    return client;
  }

  private static void assertHealthy(Socket client) throws IOException {
    assertStatus(200, client);
  }

  private static void assertStatus(int code, Socket client) throws IOException {
    try (client) {
      client.getOutputStream().write("Host: localhost\r\n\r\n".getBytes(US_ASCII));
      assertEquals(
          "HTTP/1.1 " + code, new String(client.getInputStream().readNBytes(12), US_ASCII));
    }
  }
}
