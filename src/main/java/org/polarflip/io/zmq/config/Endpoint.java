package org.polarflip.io.zmq.config;

import java.net.Inet4Address;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.net.UnknownHostException;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.polarflip.BadInputException;

/**
 * A TCP address of a socket.
 *
 * @param host a name, an IPv4 address, an IPv6 address in brackets, or * for every interface
 * @param port 0 for any free one
 */
public record Endpoint(String host, int port) {
  private static final String LOOPBACK = "127.0.0.1";
  private static final int FIRST_USER_PORT = 1024;
  private static final int MAX_PORT = 65_535;
  private static final Pattern FORM =
      Pattern.compile("(?i)(?:tcp://)?(?:(\\*|[\\w.-]+|\\[[\\w:.%]+]):)?(\\*|\\d{1,9})");

  /** Reads {@code tcp://HOST:PORT}, {@code HOST:PORT}, or a port alone, which is on loopback. */
  public static Endpoint parse(String text) {
    String lower = text.strip().toLowerCase(Locale.ROOT);
    if (lower.startsWith("ipc://")) {
      throw new BadInputException(
          "address '"
              + text
              + "' cannot work, since Java's ZeroMQ has no Unix sockets; use"
              + " tcp://127.0.0.1:PORT at both ends");
    }
    Matcher matcher = FORM.matcher(text.strip());
    if (!matcher.matches()) {
      throw new BadInputException(
          "address '" + text + "' is not of the form tcp://HOST:PORT, as in tcp://127.0.0.1:5555");
    }
    int port = matcher.group(2).equals("*") ? 0 : Integer.parseInt(matcher.group(2));
    if (port > MAX_PORT) {
      throw new BadInputException(
          "port " + port + " of '" + text + "' is out of range; use 1 to " + MAX_PORT);
    }
    return new Endpoint(matcher.group(1) == null ? LOOPBACK : matcher.group(1), port);
  }

  /** Any free port on loopback. */
  public static Endpoint anyLoopbackPort() {
    return new Endpoint(LOOPBACK, 0);
  }

  /** Whether only this machine can reach it. */
  public boolean isLoopback() {
    return address().isLoopbackAddress();
  }

  public Endpoint withPort(int newPort) {
    return new Endpoint(host, newPort);
  }

  public boolean isIpv6() {
    return address() instanceof Inet6Address;
  }

  /** The host's address; IPv4 where it has both, as with libzmq. */
  public InetAddress address() {
    try {
      InetAddress[] addresses = InetAddress.getAllByName(host.equals("*") ? "0.0.0.0" : host);
      for (InetAddress address : addresses) {
        if (address instanceof Inet4Address) {
          return address;
        }
      }
      return addresses[0];
    } catch (UnknownHostException e) {
      throw new BadInputException(
          "host '" + host + "' of " + this + " is unknown; check the name, or give its IP address",
          e);
    }
  }

  public void checkConnectable() {
    if (port == 0 || host.equals("*")) {
      throw new BadInputException(
          "cannot connect to "
              + this
              + ", since * is for the end that binds; name the peer, as in tcp://127.0.0.1:"
              + (port == 0 ? "5555" : port));
    }
  }

  /** JeroMQ reports every failure to bind as a port in use, so this finds the cause itself. */
  public BadInputException cannotListen(Exception cause) {
    boolean inUse;
    try {
      InetAddress address = address();
      inUse =
          port >= FIRST_USER_PORT
              && (address.isAnyLocalAddress()
                  || address.isLoopbackAddress()
                  || NetworkInterface.getByInetAddress(address) != null);
    } catch (SocketException e) {
      inUse = false;
    }
    return new BadInputException(
        "cannot listen on "
            + this
            + (inUse
                ? ": the port is in use; stop the program that has it, or choose another port"
                : ": use one of this machine's own addresses, and a free port from 1024 up"),
        cause);
  }

  @Override
  public String toString() {
    return "tcp://" + host + ":" + (port == 0 ? "*" : port);
  }
}
