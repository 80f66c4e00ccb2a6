/** Has the decoder compiled before frames arrive, and tries the deadline on it. */
@Internal
@NullMarked
package org.polarflip.receiver.warmup;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
