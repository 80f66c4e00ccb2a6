/**
 * Decoders written for clarity, against which the vector engine is checked.
 *
 * <p>Start with {@link SuccessiveCancellation}, and then {@link ReferenceDecoder}, which is the
 * paper's algorithm to the letter. {@link ExactListDecoder} runs a list with no saturation. {@link
 * ListDecoder} is {@code --decoder scl}: SC first, and then a list of either engine.
 */
@Internal
@NullMarked
package org.polarflip.decode.reference;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
