/**
 * Monte Carlo simulation, which the receiver never uses. This package holds the model that its
 * subpackages share. Start at {@code Run}: some decoders ({@code DecoderSpec}) at one {@code
 * Point}, which is a code on a {@code Channel} at one SNR, until a {@code StopRule} ends it. Each
 * decoder gets the same {@code NoisyBatch}, and its {@code ErrorCounts} become one {@code Row}.
 *
 * <p>{@code study} decides what to run, {@code run} does it, {@code baseline} has the decoders that
 * exist only for comparison, and {@code report} shows the rows.
 */
@Internal
@NullMarked
package org.polarflip.tool.simulate;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
