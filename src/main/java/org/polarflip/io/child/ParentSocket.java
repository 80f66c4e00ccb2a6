package org.polarflip.io.child;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import org.polarflip.BadInputException;

/**
 * The socket that the Python module gives its child as standard input. It carries messages both
 * ways, and ends when the parent does, however that ends. A message is a letter for its kind, its
 * length as four bytes with the lowest first, and its body. {@code _child.py} is the other end.
 *
 * <p>One thread reads, and any may send. It is never closed: Java would then close standard output
 * and standard error too.
 */
public final class ParentSocket {
  /** From {@link #next}: no message came in time. */
  static final int NOTHING = 0;

  /** From {@link #next}: the parent has sent all. */
  static final int END = -1;

  private static final int HEAD_BYTES = 5;
  private static final int MAX_BODY_BYTES = 1 << 26;

  /** The longest wait for a message, so that a stop is noticed soon. */
  private static final int WAIT_MILLIS = 100;

  private final SocketChannel channel;
  private final Selector readable = Selector.open();
  private final Selector writable = Selector.open();
  private final ByteBuffer head = buffer(HEAD_BYTES);
  private final ByteBuffer[] outgoing = {buffer(HEAD_BYTES), buffer(0)};
  private ByteBuffer body = buffer(1 << 16);

  private ParentSocket(SocketChannel channel) throws IOException {
    this.channel = channel;
    channel.configureBlocking(false);
    channel.register(readable, SelectionKey.OP_READ);
    channel.register(writable, SelectionKey.OP_WRITE);
  }

  public static ParentSocket ofStandardInput() throws IOException {
    if (System.inheritedChannel() instanceof SocketChannel channel) {
      return new ParentSocket(channel);
    }
    throw new BadInputException(
        "this serves the Python module and the Companion blocks, which start it themselves; from a"
            + " shell, use receive, replay or transmit");
  }

  private static ByteBuffer buffer(int bytes) {
    return ByteBuffer.allocateDirect(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** Reads a message into {@link #body}, and returns its kind. */
  int next() throws IOException {
    int count = channel.read(head.clear());
    if (count == 0) {
      readable.select(key -> {}, WAIT_MILLIS);
      count = channel.read(head);
    }
    if (count <= 0) {
      return count == 0 ? NOTHING : END;
    }
    fill(head);
    int length = head.getInt(1);
    if (length < 0 || length > MAX_BODY_BYTES) {
      throw new BadInputException("the parent sent a message of more than 64 MiB; send less");
    }
    body = length > body.capacity() ? buffer(Integer.highestOneBit(length - 1) * 2) : body;
    fill(body.clear().limit(length));
    body.flip();
    return head.get(0);
  }

  private void fill(ByteBuffer target) throws IOException {
    while (target.hasRemaining()) {
      int count = channel.read(target);
      if (count < 0) {
        throw new EOFException("the parent ended inside a message");
      }
      if (count == 0) {
        readable.select(key -> {});
      }
    }
  }

  /** The body of the last message. It is valid until the next is read. */
  ByteBuffer body() {
    return body;
  }

  byte[] bodyAsArray() {
    byte[] bytes = new byte[body.remaining()];
    body.get(bytes);
    return bytes;
  }

  /** Waits for a message of any kind, and returns its body; empty at the end. */
  public byte[] request() throws IOException {
    int kind = next();
    while (kind == NOTHING) {
      kind = next();
    }
    return kind == END ? new byte[0] : bodyAsArray();
  }

  /** Answers a {@link #request}. */
  public void answer(byte[] bytes) throws IOException {
    send('A', bytes, 0, bytes.length);
  }

  synchronized void send(char kind, byte[] bytes, int offset, int length) throws IOException {
    outgoing[0].clear().put((byte) kind).putInt(length).flip();
    outgoing[1] = ByteBuffer.wrap(bytes, offset, length);
    while (outgoing[0].hasRemaining() || outgoing[1].hasRemaining()) {
      if (channel.write(outgoing) == 0) {
        writable.select(key -> {});
      }
    }
  }
}
