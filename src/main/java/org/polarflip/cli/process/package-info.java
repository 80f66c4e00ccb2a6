/** The process itself: its standard streams, signals and exit codes. Internal. */
@Internal
@NullMarked
package org.polarflip.cli.process;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
