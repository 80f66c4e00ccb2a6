/** All that rests on JeroMQ's insides. */
@Internal
@NullMarked
package org.polarflip.io.zmq.jeromq;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
