package org.polarflip.cli.tools;

import java.io.PrintWriter;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.cli.process.Console;
import org.polarflip.io.zmq.Sockets;
import org.polarflip.io.zmq.config.Endpoint;
import org.polarflip.io.zmq.config.Security;
import org.polarflip.tool.monitor.Monitor;
import org.polarflip.util.Terminal;
import picocli.CommandLine.Option;

/** The flag for the page, and the start of a monitor. */
final class MonitorOptions {
  /** Where {@code receive} publishes unless told otherwise. */
  static final String USUAL_RECEIVER = "tcp://127.0.0.1:5556";

  @Option(
      names = "--web",
      paramLabel = "[HOST:]PORT",
      description =
          "Serve live charts, /metrics and /health, on 127.0.0.1 unless HOST is given; port 0 is any"
              + " free one (default: off).")
  @Nullable String web;

  /** Shows unencrypted receivers in the way that suits standard output. */
  Monitor start(List<String> receivers, PrintWriter out, PrintWriter err) {
    Console console = new Console(err);
    return start(
        new Monitor(endpoints(receivers), textStyle(), Long.MAX_VALUE, out, console),
        new Sockets(Security.NONE, console));
  }

  Monitor start(Monitor monitor, Sockets sockets) {
    try {
      monitor.start(sockets, web == null ? null : webAddress(web));
      return monitor;
    } catch (RuntimeException e) {
      monitor.close();
      throw e;
    }
  }

  static Monitor.Style textStyle() {
    return Terminal.isOut() ? Monitor.Style.PANEL : Monitor.Style.LINES;
  }

  static List<Endpoint> endpoints(List<String> receivers) {
    return receivers.stream().map(Endpoint::parse).distinct().toList();
  }

  private static Endpoint webAddress(String text) {
    try {
      return Endpoint.parse(text);
    } catch (BadInputException e) {
      throw new BadInputException(
          "--web '" + text + "' is not PORT or HOST:PORT with a port up to 65535; try --web 8080",
          e);
    }
  }
}
