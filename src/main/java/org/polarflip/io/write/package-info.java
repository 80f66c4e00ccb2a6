/** Results out: files, pipes and their rotation. {@code Outputs} gathers all that a run writes. */
@Internal
@NullMarked
package org.polarflip.io.write;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
