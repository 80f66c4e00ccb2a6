package org.polarflip.release;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.Scheme;
import org.polarflip.proto.v1.LlrBatch;
import org.polarflip.proto.v1.LlrFrame;
import org.zeromq.ZMQ;
import org.zeromq.ZMsg;

/** Runs the commands whose output scripts read, and keeps that output by file name. */
final class Printouts {
  private static final List<String> ROUTES =
      List.of(
          "/",
          "/monitor.js",
          "/monitor.css",
          "/uplot.js",
          "/uplot.css",
          "/state.json",
          "/metrics",
          "/health");

  private record Answer(int status, String type, String body) {}

  private final Map<String, String> texts = new TreeMap<>();

  private Printouts() {}

  static Map<String, String> capture(Path scratch) throws Exception {
    Printouts printouts = new Printouts();
    printouts.bench();
    printouts.simulate(scratch.resolve("simulation.json"));
    printouts.receive();
    printouts.monitor();
    return printouts.texts;
  }

  private void bench() {
    texts.put(
        "bench.json",
        Invocation.output(
            "bench --json -N 32 -K 8 -T 1 --engine reference --workers 1 --snr 8 --rate 1000"
                + " --duration 30ms --deadline 50us"));
  }

  private void simulate(Path saved) throws IOException {
    texts.put("simulation.csv", Invocation.output(StoredSamples.SIMULATE, saved));
    texts.put("simulation.json", Files.readString(saved));
  }

  private void receive() throws Exception {
    float[] symbols = new float[128];
    Scheme.of(PolarCode.builder(128, 40).build())
        .newEncoder()
        .encode("hello".getBytes(UTF_8), symbols);
    LlrFrame.Builder frame = LlrFrame.newBuilder().setId(1).setTimeNanos(2);
    for (int i = 0; i < symbols.length; i++) {
      // Unequal sizes give the frame an SNR.
      frame.addSoftBits(symbols[i] * (1 + i * i % 11 / 10f));
    }
    try (Reception reception =
        new Reception("-N 128 -K 40 --stats-interval 20ms --pdu-out tcp://127.0.0.1:*")) {
      ZMQ.Socket subscriber = reception.subscribe(2);
      // The first statistics show that the subscription has arrived.
      Set<String> topics = new TreeSet<>(Set.of(next(subscriber).popString()));
      reception.send(LlrBatch.newBuilder().addFrames(frame).build());
      String pdu = "";
      long start = System.nanoTime();
      while ((pdu.isEmpty() || topics.size() < 2)
          && System.nanoTime() - start < Invocation.PATIENCE.toNanos()) {
        ZMsg message = next(subscriber);
        if (message.size() == 1) {
          pdu = message.pop().getString(ISO_8859_1);
        } else {
          topics.add(message.popString());
        }
      }
      String results = reception.finishAfter(1);
      texts.put("receive.jsonl", results);
      texts.put("topics.txt", String.join("\n", topics) + "\n");
      texts.put("pdu-keys.txt", keysIn(pdu, DocumentSurface.objects(results).get(0)));
    }
  }

  private static ZMsg next(ZMQ.Socket subscriber) {
    return Objects.requireNonNull(ZMsg.recvMsg(subscriber), "the receiver publishes nothing");
  }

  /** The result's keys that stand in the PDU as PMT symbols: a 2, a 16-bit length, the letters. */
  private static String keysIn(String pdu, JsonNode result) {
    StringBuilder keys = new StringBuilder();
    result.properties().stream()
        .map(Map.Entry::getKey)
        .filter(key -> pdu.contains("\2\0" + (char) key.length() + key))
        .forEach(key -> keys.append(key).append('\n'));
    return keys.toString();
  }

  private void monitor() throws Exception {
    try (StandInReceiver receiver = new StandInReceiver();
        Invocation monitor =
            new Invocation(
                Invocation.words("monitor --jsonl --web 0 --until-stopped", receiver.address()))) {
      String site = monitor.awaitInLog("http://127\\.0\\.0\\.1:\\d+", 1).get(0);
      monitor.await(() -> isComplete(ask("GET", site + "/state.json").body()));
      texts.put("state.json", ask("GET", site + "/state.json").body());
      texts.put("metrics.prom", ask("GET", site + "/metrics").body());
      StringBuilder routes = new StringBuilder();
      for (String route : ROUTES) {
        for (String method : List.of("GET", "HEAD")) {
          Answer answer = ask(method, site + route);
          routes.append("%s %s %d %s\n".formatted(method, route, answer.status(), answer.type()));
        }
      }
      texts.put("routes.txt", routes.toString());
      receiver.stop();
      List<String> lines = monitor.finishWell().lines().toList();
      String whileRunning =
          lines.stream().filter(line -> line.contains("\"decoding\"")).findFirst().orElse("");
      texts.put("monitor.jsonl", whileRunning + "\n" + lines.get(lines.size() - 1) + "\n");
    }
  }

  /** The page's history starts a second after the monitor. */
  private static boolean isComplete(String state) throws IOException {
    JsonNode tree = DocumentSurface.JSON.readTree(state);
    return !tree.path("frames").isEmpty()
        && tree.path("history").findValuesAsText("diagnosis").contains("decoding");
  }

  private static Answer ask(String method, String address) throws IOException {
    HttpURLConnection web =
        (HttpURLConnection) URI.create(address).toURL().openConnection(Proxy.NO_PROXY);
    web.setRequestMethod(method);
    web.setReadTimeout((int) Invocation.PATIENCE.toMillis());
    int status = web.getResponseCode();
    try (InputStream body = status == 200 ? web.getInputStream() : InputStream.nullInputStream()) {
      String type = String.valueOf(web.getContentType()).split(";", 2)[0];
      return new Answer(status, type, new String(body.readAllBytes(), UTF_8));
    } finally {
      web.disconnect();
    }
  }
}
