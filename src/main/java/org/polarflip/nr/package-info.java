/** The chains of 3GPP TS 38.212 around a polar code: broadcast, downlink and uplink control. */
@Internal
@NullMarked
package org.polarflip.nr;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
