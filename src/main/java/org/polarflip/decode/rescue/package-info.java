/**
 * What is tried when SC and a few flips have not settled a frame: a list, and <em>hypotheses</em>,
 * which are copies of the frame in which a suspected disturbance is undone. Level hypotheses
 * correct for a pulse, an offset or fading. Slip hypotheses undo a jump in the phase of the carrier
 * loop.
 *
 * <p>Start with {@code RescueDecoder}, which runs the first flips, and {@code RescueStages}, which
 * has the order of the stages. Each stage is a class whose name ends in {@code Rescue}. It runs its
 * passes in the {@code PassBatch}, and gives their results to the {@code OpenFrame}.
 */
@Internal
@NullMarked
package org.polarflip.decode.rescue;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
