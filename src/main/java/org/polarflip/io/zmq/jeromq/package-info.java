/**
 * All that rests on the insides of JeroMQ 0.6.0, the Java ZeroMQ. Start with {@link
 * ReopeningSocket}, which is the socket that the rest of the program uses. Two threads meet here:
 * the <em>owner</em>, which calls the socket, and JeroMQ's <em>I/O thread</em>, which reads and
 * writes the TCP connections.
 *
 * <p>What each workaround prevents:
 *
 * <ul>
 *   <li>{@link ReopeningSocket}, with {@link SocketInstance}: a socket that is deaf for good.
 *       JeroMQ never connects again after a protocol error or an oversized message, and only prints
 *       an exception on its I/O thread. So the socket is replaced, with its whole context.
 *   <li>{@link ReceiveLimit}: a full heap. ZeroMQ limits its queues in messages, of any size and
 *       any number of parts. This counts bytes, as JeroMQ's allocator of messages. It also refuses
 *       a negative length, and hides the time to live of a sender's heartbeat, after which JeroMQ
 *       would hang up even if it was this process that stalled.
 *   <li>{@link ReceivedMessage} lends the owner arrays that {@code ReceiveLimit} then uses again.
 *       That prevents no loss, but saves CPU time; see {@link ReopeningSocket#borrow}.
 *   <li>{@link SendLimit}: a heap that a subscriber fills by not reading. It counts each peer's
 *       bytes through the private fields of JeroMQ's pipes.
 *   <li>{@link Heartbeats}, with {@link IdleTimer} and {@link PendingGreetings}: lost data.
 *       JeroMQ's own heartbeats cut off a sender that is being held back, and make one that has
 *       closed discard what it had yet to deliver. So we write them ourselves, and only to an idle
 *       connection.
 *   <li>{@link SocketEvents} and {@link DisconnectTracker}: a gap that nobody hears of. JeroMQ
 *       reports that a connection ended, but neither why nor which messages it had brought.
 *   <li>{@link SenderDetector}: a sender that never comes back. libzmq gives up for good after a
 *       handshake with a socket of the wrong type, so a sender is asked for its type before JeroMQ
 *       meets it.
 *   <li>{@link SocketOptions}: a connect that hangs for 30 s. About one in a hundred stalls before
 *       the handshake, until a timer ends it, so that timer is set short.
 *   <li>{@link YieldingMessage}: sends that take milliseconds, while the I/O thread spins on the
 *       sender's core.
 * </ul>
 *
 * <p>{@code JeroMqInsidesIT}, {@code StallsAndCutsIT}, {@code HeartbeatsIT} and {@code
 * SenderTypesIT} check what these rest on. Run them after an upgrade of JeroMQ.
 */
@Internal
@NullMarked
package org.polarflip.io.zmq.jeromq;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
