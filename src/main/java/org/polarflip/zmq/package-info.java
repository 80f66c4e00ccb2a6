/** ZeroMQ sockets, and the mapping to and from protobuf. */
@Internal
@NullMarked
package org.polarflip.zmq;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
