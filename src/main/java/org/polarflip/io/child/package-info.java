/** What the Python module and the Companion blocks say to the Java process that they start. */
@Internal
@NullMarked
package org.polarflip.io.child;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
