/** Reads a code's positions from a user's file. */
@Internal
@NullMarked
package org.polarflip.link.positions;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
