package org.polarflip.monitor;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.zmq.Endpoint;

/** Serves the page, its data, {@code /metrics} and {@code /health}. It changes nothing. */
final class WebServer implements AutoCloseable {
  private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/dist/";
  private static final String TEXT = "text/plain; charset=utf-8";
  private static final String SCRIPT = "text/javascript; charset=utf-8";
  private static final String STYLE = "text/css; charset=utf-8";

  private record Asset(String resource, String type) {}

  private static final Map<String, Asset> ASSETS =
      Map.of(
          "/", new Asset("index.html", "text/html; charset=utf-8"),
          "/monitor.js", new Asset("monitor.js", SCRIPT),
          "/monitor.css", new Asset("monitor.css", STYLE),
          "/uplot.js", new Asset(UPLOT + "uPlot.iife.min.js", SCRIPT),
          "/uplot.css", new Asset(UPLOT + "uPlot.min.css", STYLE));

  private final HttpServer server;
  private final RequestThreads threads = new RequestThreads();
  private final Supplier<List<Reading>> readings;
  private final Recent recent;
  private final boolean loopback;
  private final String host;

  WebServer(
      Endpoint address, Supplier<List<Reading>> readings, Recent recent, Consumer<String> log) {
    this.readings = readings;
    this.recent = recent;
    loopback = address.isLoopback();
    host = address.host().equals("*") ? "0.0.0.0" : address.host();
    // Without these limits, in seconds, a client that stalls would keep its thread for good.
    System.getProperties().putIfAbsent("sun.net.httpserver.maxReqTime", "10");
    System.getProperties().putIfAbsent("sun.net.httpserver.maxRspTime", "30");
    try {
      server = HttpServer.create(new InetSocketAddress(host, address.port()), 0);
    } catch (IOException e) {
      throw new BadInputException(
          "cannot serve the page on %s:%d: %s; choose another --web port"
              .formatted(host, address.port(), e.getMessage()),
          e);
    }
    server.createContext("/", this::answer);
    server.setExecutor(threads);
    server.start();
    log.accept("page on http://" + host + ":" + server.getAddress().getPort() + "/");
    if (!loopback) {
      log.accept(
          "warning: the page is open to other machines without encryption, and shows payloads;"
              + " use an SSH tunnel or a proxy, or listen on 127.0.0.1");
    }
  }

  private void answer(HttpExchange exchange) throws IOException {
    try (exchange) {
      String path = exchange.getRequestURI().getPath();
      Asset asset = ASSETS.get(path);
      if (!List.of("GET", "HEAD").contains(exchange.getRequestMethod())) {
        exchange.getResponseHeaders().set("Allow", "GET, HEAD");
        send(exchange, 405, TEXT, "only GET is served\n");
      } else if (loopback && !isOurs(exchange.getRequestHeaders().getFirst("Host"))) {
        send(exchange, 403, TEXT, "open this page as localhost or 127.0.0.1\n");
      } else if (asset != null) {
        try (InputStream in = WebServer.class.getResourceAsStream(asset.resource())) {
          send(exchange, 200, asset.type(), Objects.requireNonNull(in).readAllBytes());
        }
      } else {
        answerLive(exchange, path, readings.get());
      }
    }
  }

  private void answerLive(HttpExchange exchange, String path, List<Reading> all)
      throws IOException {
    switch (path) {
      case "/metrics" -> send(exchange, 200, Metrics.CONTENT_TYPE, Metrics.text(all));
      case "/health" -> {
        StringBuilder lines = new StringBuilder();
        all.forEach(one -> lines.append(one.endpoint() + " " + one.diagnosis().key() + "\n"));
        send(exchange, all.stream().allMatch(Reading::live) ? 200 : 503, TEXT, lines.toString());
      }
      case "/state.json" -> {
        Map<String, Object> state =
            Map.of(
                "total", Reading.sum(all).json(),
                "receivers", all.stream().map(Reading::json).toList(),
                "history", recent.history(),
                "frames", recent.frames());
        send(exchange, 200, "application/json", Json.text(state));
      }
      default -> send(exchange, 404, TEXT, "try /, /metrics or /health\n");
    }
  }

  /** A foreign site could point its own name at 127.0.0.1, and read payloads through a browser. */
  private boolean isOurs(@Nullable String hostHeader) {
    String name = hostHeader == null ? host : hostHeader.replaceFirst(":\\d+$", "");
    return name.equalsIgnoreCase(host)
        || name.toLowerCase(Locale.ROOT).matches("localhost|127(\\.\\d+){3}|\\[::1]");
  }

  private static void send(HttpExchange exchange, int code, String type, String body)
      throws IOException {
    send(exchange, code, type, body.getBytes(StandardCharsets.UTF_8));
  }

  private static void send(HttpExchange exchange, int code, String type, byte[] body)
      throws IOException {
    exchange.getResponseHeaders().set("Content-Type", type);
    exchange.getResponseHeaders().set("Cache-Control", "no-store");
    exchange.getResponseHeaders().set("X-Content-Type-Options", "nosniff");
    exchange
        .getResponseHeaders()
        .set("Content-Security-Policy", "default-src 'self'; img-src data:");
    boolean head = exchange.getRequestMethod().equals("HEAD");
    exchange.sendResponseHeaders(code, head ? -1 : body.length);
    if (!head) {
      exchange.getResponseBody().write(body);
    }
  }

  @Override
  public void close() {
    server.stop(0);
    threads.close();
  }
}
