/** Options, the profile file and wiring. Internal. */
@Internal
@NullMarked
package org.polarflip.cli;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
