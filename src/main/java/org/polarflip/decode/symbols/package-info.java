/**
 * Decodes frames of complex symbols, and lets the code find their carrier.
 *
 * <p>Start with {@code SymbolDecoder}. It gives each frame one SC pass under a first estimate of
 * the channel, which serves most. A frame that fails goes to {@code CarrierRescue}, which tries the
 * {@code ChannelHypotheses}. The estimates themselves come from {@code signal.symbols}.
 */
@Internal
@NullMarked
package org.polarflip.decode.symbols;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
