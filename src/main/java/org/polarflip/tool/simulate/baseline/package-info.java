/** What the decoder is compared with: ideal flipping, and an LDPC code. Internal. */
@Internal
@NullMarked
package org.polarflip.tool.simulate.baseline;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
