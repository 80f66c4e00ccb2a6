/**
 * The ZeroMQ sockets of the receiver and its tools. {@link Sockets} opens them all.
 *
 * <ul>
 *   <li>Soft bits in: start with {@link SocketSource}. It gives each message to {@link
 *       MessageReader}, which detects its form.
 *   <li>Results and statistics out: {@link Publisher}.
 *   <li>Changes to a running receiver: {@link ControlSocket}.
 *   <li>The sending side: {@link PayloadSocket} takes payloads in, and {@link SoftBitSender} and
 *       {@link Forwarder} send soft bits.
 * </ul>
 *
 * <p>Addresses and keys are in {@code config}, and the workarounds for JeroMQ in {@code jeromq}.
 */
@Internal
@NullMarked
package org.polarflip.io.zmq;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
