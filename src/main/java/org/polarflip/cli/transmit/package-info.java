/** The wiring of {@code transmit}. Internal. */
@Internal
@NullMarked
package org.polarflip.cli.transmit;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
