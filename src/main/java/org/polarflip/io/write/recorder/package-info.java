/** Records live input as SigMF, for a later replay. */
@Internal
@NullMarked
package org.polarflip.io.write.recorder;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
