/** Searches for the code, conventions and frame starts under which a signal decodes. */
@Internal
@NullMarked
package org.polarflip.tool.probe;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
