/** List decoding in the fast engine, with one path in each lane. */
@Internal
@NullMarked
package org.polarflip.decode.vector.list;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
