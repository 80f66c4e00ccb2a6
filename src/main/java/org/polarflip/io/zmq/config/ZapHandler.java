package org.polarflip.io.zmq.config;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.zeromq.SocketType;
import org.zeromq.ZMQ;
import org.zeromq.ZMQException;

/**
 * Admits only the allowed CURVE clients, by answering the requests of ZeroMQ's authentication
 * protocol (ZAP, RFC 27). Without a handler, any client key would be admitted.
 */
final class ZapHandler implements Runnable {
  /** This and the next two are indices of parts in a request. */
  private static final int ADDRESS = 3;

  private static final int MECHANISM = 5;
  private static final int CLIENT_KEY = 6;

  /** The most refused keys that are logged, since a stranger can invent keys without end. */
  private static final int MAX_REPORTS = 20;

  private final ZMQ.Socket requests;
  private final Set<CurveKey> allowed;
  private final Consumer<String> log;
  private final Set<CurveKey> reported = new HashSet<>();

  private ZapHandler(ZMQ.Socket requests, Set<CurveKey> allowed, Consumer<String> log) {
    this.requests = requests;
    this.allowed = allowed;
    this.log = log;
  }

  /** Guards every socket that the context binds from now on, until it is terminated. */
  static void start(ZMQ.Context context, Set<CurveKey> allowed, Consumer<String> log) {
    ZMQ.Socket requests = context.socket(SocketType.REP);
    requests.setLinger(0);
    requests.bind("inproc://zeromq.zap.01");
    Thread thread = new Thread(new ZapHandler(requests, allowed, log), "polarflip-zap");
    thread.setDaemon(true);
    thread.start();
  }

  @Override
  public void run() {
    try {
      while (true) {
        List<byte[]> request = new ArrayList<>();
        do {
          request.add(requests.recv());
        } while (requests.hasReceiveMore());
        answer(request);
      }
    } catch (ZMQException e) {
      // On any other error the socket stays bound, so that handshakes hang and none succeeds.
      if (e.getErrorCode() == ZMQ.Error.ETERM.getCode()) {
        requests.close();
      }
    }
  }

  private void answer(List<byte[]> request) {
    boolean admitted = false;
    if (request.size() > CLIENT_KEY
        && text(request.get(MECHANISM)).equals("CURVE")
        && request.get(CLIENT_KEY).length == ZMQ.Curve.KEY_SIZE) {
      CurveKey key = new CurveKey(request.get(CLIENT_KEY));
      admitted = allowed.contains(key);
      if (!admitted && reported.size() < MAX_REPORTS && reported.add(key)) {
        log.accept(
            "refused a client at %s: its key %s is not in --curve-allow"
                .formatted(text(request.get(ADDRESS)), key.z85()));
      }
    }
    requests.sendMore("1.0");
    requests.sendMore(request.get(1));
    requests.sendMore(admitted ? "200" : "400");
    requests.sendMore(admitted ? "OK" : "key not allowed");
    requests.sendMore(""); // User id.
    requests.send(""); // Metadata.
  }

  private static String text(byte[] part) {
    return new String(part, StandardCharsets.US_ASCII);
  }
}
