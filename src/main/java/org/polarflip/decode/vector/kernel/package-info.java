/** The inner loops of the fast engine. Each vector kernel has a scalar one that defines it. */
@Internal
@NullMarked
package org.polarflip.decode.vector.kernel;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
