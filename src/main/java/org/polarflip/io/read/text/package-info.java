/** Numbers as text, as people and their programs save them. */
@Internal
@NullMarked
package org.polarflip.io.read.text;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
