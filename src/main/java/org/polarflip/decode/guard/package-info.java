/**
 * What every engine does before and after its search: it scales a frame's soft values, and applies
 * the guard, which refuses code words that passed the CRC by chance.
 *
 * <p>Start with {@link AcceptanceCheck}, which engines call, and which runs three tests in order:
 *
 * <ol>
 *   <li>Could noise fit a code word this well? {@link Evidence} measures the fit, and {@link Guard}
 *       holds the limits.
 *   <li>Is another code word about as likely? {@link ErrorOdds} estimates that.
 *   <li>Does a constant, a short period or a tone explain the frame as well? {@link IdlePatterns}
 *       compares them with the code word.
 * </ol>
 *
 * <p>{@link NoiseDetector} and {@link SignalStrength} save attempts on frames that hold only noise.
 * {@link DcRemoval} decodes a frame again if its values lie on one side of zero. {@link
 * Calibration} derives the scale and all limits from the code, and {@link InputScaler} applies that
 * scale.
 */
@Internal
@NullMarked
package org.polarflip.decode.guard;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
