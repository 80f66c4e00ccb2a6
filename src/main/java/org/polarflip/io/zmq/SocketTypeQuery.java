package org.polarflip.io.zmq;

import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.polarflip.io.zmq.config.Endpoint;

/**
 * Asks a peer what type of socket it is, which ZeroMQ does not report when two types do not match.
 * This plays the first half of a handshake of ZeroMQ's wire protocol (ZMTP 3, RFC 23), and hangs up
 * before its own READY command. The peer then sends no data, and sees no error after which it would
 * stop reconnecting.
 */
final class SocketTypeQuery {
  /** Stands in for the type of a peer that encrypts, and so hides its type. */
  static final String CURVE = "CURVE";

  /** For the connect and for each read. A round figure. */
  private static final int TIMEOUT_MILLIS = 500;

  private static final int GREETING_BYTES = 64;

  /** This and the next two are offsets in the greeting. */
  private static final int SIGNATURE_END = 9;

  private static final int MAJOR_VERSION = 10;
  private static final int MECHANISM = 12;
  private static final int SHORT_COMMAND = 0x04;
  private static final Pattern SOCKET_TYPE =
      Pattern.compile("(?si)\\x05READY.*?\\x0bSocket-Type\\x00{3}[\\x01-\\x08]([A-Z]+)");

  private SocketTypeQuery() {}

  /** The type of the socket that listens at an address. */
  static Optional<String> ask(Endpoint endpoint) {
    try (Socket peer = new Socket()) {
      peer.connect(new InetSocketAddress(endpoint.address(), endpoint.port()), TIMEOUT_MILLIS);
      return ask(peer);
    } catch (IOException | IllegalArgumentException e) {
      return Optional.empty();
    }
  }

  /** The type of a connected peer; empty if it does not speak ZMTP 3, or not in time. */
  static Optional<String> ask(Socket peer) {
    try {
      peer.setSoTimeout(TIMEOUT_MILLIS);
      peer.getOutputStream().write(ourGreeting());
      DataInputStream in = new DataInputStream(peer.getInputStream());
      String theirs = text(in, GREETING_BYTES);
      if (theirs.charAt(0) != 0xFF || theirs.charAt(MAJOR_VERSION) < 3) {
        return Optional.empty();
      }
      if (theirs.startsWith(CURVE, MECHANISM)) {
        return Optional.of(CURVE);
      }
      if (in.readUnsignedByte() != SHORT_COMMAND) {
        return Optional.empty();
      }
      Matcher type = SOCKET_TYPE.matcher(text(in, in.readUnsignedByte()));
      return type.lookingAt() ? Optional.of(type.group(1)) : Optional.empty();
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  private static byte[] ourGreeting() {
    byte[] greeting = new byte[GREETING_BYTES];
    greeting[0] = (byte) 0xFF;
    greeting[SIGNATURE_END] = 0x7F;
    greeting[MAJOR_VERSION] = 3;
    byte[] mechanism = "NULL".getBytes(StandardCharsets.US_ASCII);
    System.arraycopy(mechanism, 0, greeting, MECHANISM, mechanism.length);
    return greeting;
  }

  private static String text(DataInputStream in, int length) throws IOException {
    byte[] bytes = new byte[length];
    in.readFully(bytes);
    return new String(bytes, StandardCharsets.ISO_8859_1);
  }
}
