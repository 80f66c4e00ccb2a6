/** Counts the receiver's work, and tells from the counts what is wrong with a link. */
@Internal
@NullMarked
package org.polarflip.receiver.stats;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
