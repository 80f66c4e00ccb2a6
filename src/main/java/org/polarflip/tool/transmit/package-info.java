/** Payloads through the encoder and a noisy channel. Internal. */
@Internal
@NullMarked
package org.polarflip.tool.transmit;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
