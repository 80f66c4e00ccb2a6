package org.polarflip.tool.monitor;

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
import org.polarflip.io.zmq.config.Endpoint;

/** Serves the page, its data, {@code /metrics} and {@code /health}. It changes nothing. */
final class WebServer implements AutoCloseable {
  private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/dist/";
  private static final String TEXT = "text/plain; charset=utf-8";
  private static final String SCRIPT = "text/javascript; charset=utf-8";
  private static final String STYLE = "text/css; charset=utf-8";

  private record Asset(String resource, String type) {}

  @SuppressWarnings("ArrayRecordComponent") // It is only sent, never compared.
  private record Answer(int code, String type, byte[] body) {
    static Answer text(int code, String text) {
      return new Answer(code, TEXT, text.getBytes(StandardCharsets.UTF_8));
    }
  }

  private static final Map<String, Asset> ASSETS =
      Map.of(
          "/", new Asset("index.html", "text/html; charset=utf-8"),
          "/monitor.js", new Asset("monitor.js", SCRIPT),
          "/charts.js", new Asset("charts.js", SCRIPT),
          "/monitor.css", new Asset("monitor.css", STYLE),
          "/uplot.js", new Asset(UPLOT + "uPlot.iife.min.js", SCRIPT),
          "/uplot.css", new Asset(UPLOT + "uPlot.min.css", STYLE));

  private final HttpServer server;
  private final RequestThreads threads = new RequestThreads();
  private final Supplier<List<Snapshot>> snapshots;
  private final History recent;
  private final boolean loopback;
  private final String host;
  private final Consumer<String> log;
  private String lastFault = "";

  WebServer(
      Endpoint address, Supplier<List<Snapshot>> snapshots, History recent, Consumer<String> log) {
    this.snapshots = snapshots;
    this.recent = recent;
    this.log = log;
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
    server.createContext("/", this::serve);
    server.setExecutor(threads);
    server.start();
    log.accept("page on http://" + host + ":" + server.getAddress().getPort() + "/");
    if (!loopback) {
      log.accept(
          "warning: the page is open to other machines without encryption, and shows payloads;"
              + " use an SSH tunnel or a proxy, or listen on 127.0.0.1");
    }
  }

  private void serve(HttpExchange exchange) throws IOException {
    try (exchange) {
      Answer answer;
      try {
        answer = answer(exchange);
      } catch (IOException | RuntimeException | Error e) {
        answer = failure(exchange, e);
      }
      // A failure from here on is only a client that has left.
      send(exchange, answer);
    }
  }

  private synchronized Answer failure(HttpExchange exchange, Throwable cause) {
    StackTraceElement[] trace = cause.getStackTrace();
    String fault = cause + (trace.length == 0 ? "" : " at " + trace[0]);
    // The page asks every second, and would fill the log with one fault.
    if (!fault.equals(lastFault)) {
      lastFault = fault;
      log.accept("cannot answer " + exchange.getRequestURI().getPath() + ": " + fault);
    }
    return Answer.text(500, "the monitor failed; its log has the cause\n");
  }

  private Answer answer(HttpExchange exchange) throws IOException {
    if (!List.of("GET", "HEAD").contains(exchange.getRequestMethod())) {
      exchange.getResponseHeaders().set("Allow", "GET, HEAD");
      return Answer.text(405, "only GET is served\n");
    }
    if (loopback && !isOurs(exchange.getRequestHeaders().getFirst("Host"))) {
      return Answer.text(403, "open this page as localhost or 127.0.0.1\n");
    }
    String path = exchange.getRequestURI().getPath();
    Asset asset = ASSETS.get(path);
    if (asset != null) {
      try (InputStream in = WebServer.class.getResourceAsStream(asset.resource())) {
        return new Answer(
            200, asset.type(), Objects.requireNonNull(in, asset.resource()).readAllBytes());
      }
    }
    return switch (path) {
      case "/metrics" -> new Answer(200, Metrics.CONTENT_TYPE, Metrics.text(snapshots.get()));
      case "/health" -> health(snapshots.get());
      case "/state.json" -> state(snapshots.get());
      default -> Answer.text(404, "try /, /metrics or /health\n");
    };
  }

  private static Answer health(List<Snapshot> all) {
    StringBuilder lines = new StringBuilder();
    all.forEach(one -> lines.append(one.endpoint() + " " + one.diagnosis().key() + "\n"));
    return Answer.text(all.stream().allMatch(Snapshot::live) ? 200 : 503, lines.toString());
  }

  private Answer state(List<Snapshot> all) {
    Snapshot sum = Snapshot.sum(all);
    Map<String, Object> state =
        Map.of(
            "total", sum.json(),
            "receivers", all.stream().map(Snapshot::json).toList(),
            "history", recent.history(),
            "soft_values", SoftValues.json(sum.stats()),
            "frames", recent.frames(),
            "failed_frames", recent.failures(),
            "payloads", recent.payloads());
    return new Answer(200, "application/json", Json.text(state).getBytes(StandardCharsets.UTF_8));
  }

  /** A foreign site could point its own name at 127.0.0.1, and read payloads through a browser. */
  private boolean isOurs(@Nullable String hostHeader) {
    String name = hostHeader == null ? host : hostHeader.replaceFirst(":\\d+$", "");
    return name.equalsIgnoreCase(host)
        || name.toLowerCase(Locale.ROOT).matches("localhost|127(\\.\\d+){3}|\\[::1]");
  }

  private static void send(HttpExchange exchange, Answer answer) throws IOException {
    exchange.getResponseHeaders().set("Content-Type", answer.type());
    exchange.getResponseHeaders().set("Cache-Control", "no-store");
    exchange.getResponseHeaders().set("X-Content-Type-Options", "nosniff");
    exchange
        .getResponseHeaders()
        .set("Content-Security-Policy", "default-src 'self'; img-src data:");
    boolean head = exchange.getRequestMethod().equals("HEAD");
    exchange.sendResponseHeaders(answer.code(), head ? -1 : answer.body().length);
    if (!head) {
      exchange.getResponseBody().write(answer.body());
    }
  }

  @Override
  public void close() {
    server.stop(0);
    threads.close();
  }
}
