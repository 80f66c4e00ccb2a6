/**
 * Runs decoders in a pool of workers, between a {@link FrameSource} and a {@link FrameSink}.
 *
 * <p>Start with {@link Receiver}. A frame goes from {@code SourceReader} through {@code FrameQueue}
 * to a {@code Worker}, whose {@code BatchDecoder} decodes it within the {@code BatchDeadline}. Its
 * result goes through {@code ReorderBuffer} and {@code Counters} to the sink. {@code HeapLimits}
 * bounds each of these stages in bytes.
 */
@NullMarked
package org.polarflip.receiver;

import org.jspecify.annotations.NullMarked;
