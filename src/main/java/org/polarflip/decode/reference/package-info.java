/** The decoders in plain Java: SC, the paper's algorithm to the letter, and the list. */
@Internal
@NullMarked
package org.polarflip.decode.reference;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
