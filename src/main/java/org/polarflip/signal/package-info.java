/**
 * Statistics of a frame's soft values, which need no knowledge of the code. The guard, rescue, the
 * diagnosis, 5G and {@code probe} all take them from here, and each applies its own limits.
 *
 * <p>Start with {@link FrameStatistics}, the one pass over a frame, and {@link MomentRatio}, which
 * distinguishes a signal from noise. {@link LevelMeter} finds just two of those sums, fast enough
 * for every frame. {@link Moments} describes the values about their mean, {@link TrimmedMoments}
 * leaves outliers out, and {@link SignAutocorrelation} detects periods and tones.
 */
@Internal
@NullMarked
package org.polarflip.signal;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
