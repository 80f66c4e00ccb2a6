/**
 * GNU Radio's formats. A PMT (polymorphic type) is its container for any value; start with {@link
 * Pmt}, which reads and writes them. Two kinds of message are made of PMTs: a {@link Pdu} (protocol
 * data unit) is a dictionary and a vector, and a {@link TagHeader} holds the stream tags before the
 * samples of a ZeroMQ stream sink.
 */
@Internal
@NullMarked
package org.polarflip.io.format.pmt;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
