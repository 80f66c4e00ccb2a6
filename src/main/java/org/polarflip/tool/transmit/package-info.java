/**
 * The sending side, for {@code transmit} and Python's encoder. Start at {@code Transmitter}, which
 * takes {@code Payloads} through a {@code Modulator}: the encoder, the constellation and an
 * optional noisy channel.
 */
@Internal
@NullMarked
package org.polarflip.tool.transmit;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
