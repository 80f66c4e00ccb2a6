/** Helpers that know nothing of radio. */
@Internal
@NullMarked
package org.polarflip.util;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
