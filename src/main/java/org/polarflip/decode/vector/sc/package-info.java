/** SC and its flips in the fast engine, with one frame or one attempt in each lane. */
@Internal
@NullMarked
package org.polarflip.decode.vector.sc;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
