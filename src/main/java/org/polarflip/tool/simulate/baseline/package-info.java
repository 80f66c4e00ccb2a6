/**
 * Decoders that exist only for comparison. {@code OracleCounters} counts for the paper's ideal flip
 * decoders ({@code Oracle}) and for the alpha study ({@code FlipRank}). {@code BeliefPropagation}
 * decodes an {@code LdpcCode}.
 */
@Internal
@NullMarked
package org.polarflip.tool.simulate.baseline;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
