/** The ZeroMQ sockets of the receiver and its tools. */
@Internal
@NullMarked
package org.polarflip.io.zmq;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
