/** The wiring of {@code simulate}. Internal. */
@Internal
@NullMarked
package org.polarflip.cli.simulate;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
