/** The wiring of the smaller commands. Internal. */
@Internal
@NullMarked
package org.polarflip.cli.tools;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
