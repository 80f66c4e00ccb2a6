package org.polarflip.io.zmq.jeromq;

import java.io.IOException;
import java.net.Socket;
import java.nio.channels.SocketChannel;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Learns the socket type of each sender that comes to a listening input while it has no other.
 *
 * <p>JeroMQ must not find a mismatch itself: libzmq never connects again after that handshake. So
 * the first connection is only asked and hung up, and the sender's next one is let in. The I/O
 * thread does the asking, at a time when it has no peer to serve.
 */
public final class SenderDetector {
  private final Function<Socket, Optional<String>> askType;
  private final Predicate<String> fitsSocket;
  private volatile boolean admitting;
  private volatile @Nullable String unsuitableType;

  public SenderDetector(Function<Socket, Optional<String>> askType, Predicate<String> fitsSocket) {
    this.askType = askType;
    this.fitsSocket = fitsSocket;
  }

  /**
   * Whether JeroMQ may use a connection that it has just accepted. If not, the connection is shut
   * down before JeroMQ reads from it.
   */
  boolean admits(SocketChannel channel) {
    if (admitting) {
      return true;
    }
    try {
      if (unsuitableType == null) {
        ask(channel).ifPresent(this::note);
      }
      channel.shutdownInput().shutdownOutput();
      return false;
    } catch (IOException hasEnded) {
      return false;
    }
  }

  private Optional<String> ask(SocketChannel channel) throws IOException {
    channel.configureBlocking(true);
    try {
      return askType.apply(channel.socket());
    } finally {
      channel.configureBlocking(false);
    }
  }

  private void note(String type) {
    if (fitsSocket.test(type)) {
      admitting = true;
    } else {
      unsuitableType = type;
    }
  }

  void lastPeerLeft() {
    admitting = false;
  }

  /**
   * The type of a sender that needs another kind of socket. Nobody is let in until {@link #resume},
   * so the owner can replace the socket without cutting anyone off.
   */
  public Optional<String> unsuitableType() {
    return Optional.ofNullable(unsuitableType);
  }

  /** The owner has dealt with that sender, and says whether the socket now suits it. */
  public void resume(boolean suitsIt) {
    admitting = suitsIt;
    unsuitableType = null;
  }
}
