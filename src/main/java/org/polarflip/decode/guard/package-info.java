/** What all engines share about a frame: its scale, the calibration, and the guard's tests. */
@Internal
@NullMarked
package org.polarflip.decode.guard;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
