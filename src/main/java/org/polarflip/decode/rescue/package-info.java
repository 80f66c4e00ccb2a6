/** What is tried when flips have failed: second readings of the frame, and a list. Internal. */
@Internal
@NullMarked
package org.polarflip.decode.rescue;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
