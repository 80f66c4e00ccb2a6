/**
 * The polar-coded channels of 5G NR, after 3GPP TS 38.212: broadcast ({@link Pbch}), downlink
 * control ({@link Pdcch}) and uplink control ({@link Uci}). {@link Downlink} is the downlink's
 * chain for any size and CRC.
 *
 * <p>Start with {@link NrScheme}, which they all extend. {@link CodeBlock} and {@link RateMatching}
 * build the code for a size. A frame may need several decodings, of its two segments or under
 * several scramblings. {@link ChainDecoder} runs those, and a {@link FrameState} holds each frame's
 * progress.
 */
@Internal
@NullMarked
package org.polarflip.nr;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
