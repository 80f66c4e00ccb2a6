/** The wiring of {@code receive} and {@code replay}. Internal. */
@Internal
@NullMarked
package org.polarflip.cli.receive;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
