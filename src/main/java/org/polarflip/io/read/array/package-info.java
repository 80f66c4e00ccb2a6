/** Soft values in NumPy's and MATLAB's array files. */
@Internal
@NullMarked
package org.polarflip.io.read.array;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
