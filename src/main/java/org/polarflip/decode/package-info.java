/** Schemes, engines, decoders and their jobs: the types that a program decodes with. */
@NullMarked
package org.polarflip.decode;

import org.jspecify.annotations.NullMarked;
