/**
 * SC and its flips in the fast engine, with one frame or one attempt in each lane.
 *
 * <p>Start with {@link DecodePlan}, whose steps {@link StepCompiler} makes once for each code.
 * {@link Lanes} runs those steps on frames from the {@link FrameStore}. {@link FlipStage} divides
 * the lanes among the frames that failed, and a {@code FlipSearch} orders each frame's attempts.
 */
@Internal
@NullMarked
package org.polarflip.decode.vector.sc;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
