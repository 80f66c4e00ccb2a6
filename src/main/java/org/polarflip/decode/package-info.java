/** The decoder interface, the guard and the plain reference decoders. */
@NullMarked
package org.polarflip.decode;

import org.jspecify.annotations.NullMarked;
