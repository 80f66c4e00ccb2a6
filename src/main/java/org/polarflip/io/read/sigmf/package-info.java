/** SigMF recordings, with their captures and annotations. */
@Internal
@NullMarked
package org.polarflip.io.read.sigmf;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
