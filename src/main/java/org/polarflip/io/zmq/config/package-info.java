/**
 * Where a socket is, and how it is encrypted. {@link Endpoint} is an address. {@link Security} says
 * which sockets use CURVE, with the keys that {@link KeyFiles} reads, and {@link ZapHandler} admits
 * only the allowed clients.
 */
@Internal
@NullMarked
package org.polarflip.io.zmq.config;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
