/** The fast engine, and the only user of the Vector API. */
@NullMarked
package org.polarflip.decode.vector;

import org.jspecify.annotations.NullMarked;
