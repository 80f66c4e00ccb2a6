package org.polarflip.io.zmq.jeromq;

import org.jspecify.annotations.Nullable;
import org.zeromq.ZMQ;
import zmq.Msg;

/**
 * A message that lets its sender finish sending before the I/O thread goes on.
 *
 * <p>JeroMQ wakes its I/O thread first and counts the wake-up afterwards. Where the I/O thread
 * takes the sender's core in between, it spins for that count until its time slice ends,
 * milliseconds later. It asks each message whether it is a command, and that is where this one
 * hands the core back.
 */
final class YieldingMessage extends Msg {
  /** One yield may not reach the sender; without a bound, a paused sender would stall the I/O. */
  private static final int MAX_YIELDS = 64;

  private volatile @Nullable Thread sender;

  private YieldingMessage(byte[] data) {
    super(data);
  }

  /** Sends the last part of a message. */
  static boolean send(ZMQ.Socket socket, byte[] data, int flags) {
    YieldingMessage message = new YieldingMessage(data);
    message.sender = Thread.currentThread();
    try {
      return socket.sendMsg(message, flags);
    } finally {
      message.sender = null;
    }
  }

  @Override
  @SuppressWarnings("ThreadPriorityCheck")
  public boolean isCommand() {
    for (int i = 0; i < MAX_YIELDS && sender != null && sender != Thread.currentThread(); i++) {
      Thread.yield();
    }
    return super.isCommand();
  }
}
