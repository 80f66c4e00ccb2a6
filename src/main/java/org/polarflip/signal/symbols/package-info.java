/**
 * From a frame's complex symbols to its soft bits, with no knowledge of the code.
 *
 * <p>Start with {@link Modulation}, which says how a link's bits become symbols of a {@link
 * Constellation}. A frame is loaded into {@link ReceivedSymbols}. {@link CarrierGrid} and {@link
 * PhaseTracker} propose {@link ChannelEstimate}s for it, {@link ChannelFit} refines one, and the
 * {@link Demapper} gives the LLRs under it.
 *
 * <p>Sines and exponentials come from {@code StrictMath} or from tables, so that a recording gives
 * the same frames on every machine.
 */
@Internal
@NullMarked
package org.polarflip.signal.symbols;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
