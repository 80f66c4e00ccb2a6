package org.polarflip.io.zmq;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.DataInputStream;
import java.io.IOException;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import org.polarflip.io.zmq.config.Endpoint;

/** A peer that writes ZMTP 3 (ZeroMQ RFC 23 and 37) by hand, and does nothing unless it is told. */
public final class WirePeer implements AutoCloseable {
  public static final int MORE = 1;
  private static final int LONG = 2;
  private static final int COMMAND = 4;

  private final Socket socket;
  private final DataInputStream in;

  /** Connects, and plays the whole handshake as a socket of that type. */
  public WirePeer(Endpoint address, String type) throws IOException {
    this(new Socket(address.address(), address.port()), type);
  }

  private WirePeer(Socket socket, String type) throws IOException {
    this.socket = socket;
    socket.setTcpNoDelay(true);
    in = new DataInputStream(socket.getInputStream());
    ByteBuffer greeting = ByteBuffer.allocate(64).put((byte) 0xFF).position(9).put((byte) 0x7F);
    write(greeting.put((byte) 3).put((byte) 0).put("NULL".getBytes(ISO_8859_1)).array());
    in.readFully(new byte[64]);
    command("\5READY\13Socket-Type\0\0\0" + (char) type.length() + type);
    read();
  }

  /** Waits for a connect that does not stall, as about one in a hundred of JeroMQ's does. */
  static WirePeer accept(ServerSocket listener, String type) throws IOException {
    Socket socket = listener.accept();
    try {
      return new WirePeer(socket, type);
    } catch (IOException stalled) {
      socket.close();
      return accept(listener, type);
    }
  }

  public void write(byte[] bytes) throws IOException {
    socket.getOutputStream().write(bytes);
  }

  /** Announces a part, and sends none of it. */
  public void header(int flags, long size) throws IOException {
    write(ByteBuffer.allocate(9).put((byte) (flags | LONG)).putLong(size).array());
  }

  public void part(int flags, int size) throws IOException {
    header(flags, size);
    write(new byte[size]);
  }

  public void command(String body) throws IOException {
    write(("" + (char) COMMAND + (char) body.length() + body).getBytes(ISO_8859_1));
  }

  /** The next part or command. */
  public String read() throws IOException {
    int size = (in.readUnsignedByte() & LONG) == 0 ? in.readUnsignedByte() : (int) in.readLong();
    return new String(in.readNBytes(size), ISO_8859_1);
  }

  public int unreadBytes() throws IOException {
    return in.available();
  }

  void reset() throws IOException {
    socket.setSoLinger(true, 0);
    socket.close();
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}
