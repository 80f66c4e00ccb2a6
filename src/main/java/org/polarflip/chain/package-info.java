/**
 * What a sender does around its code. {@code MappedScheme} interleaves, punctures, shortens and
 * scrambles, and {@code WhitenedScheme} whitens the payload. Each wraps a decoder that undoes it.
 */
@Internal
@NullMarked
package org.polarflip.chain;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
