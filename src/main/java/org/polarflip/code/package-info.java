/** What a code is: positions, CRC, constructions and the encoder. Immutable. */
@NullMarked
package org.polarflip.code;

import org.jspecify.annotations.NullMarked;
