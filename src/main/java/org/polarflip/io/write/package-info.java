/**
 * Results out: to files and pipes, and in numbered parts.
 *
 * <ul>
 *   <li>Start with {@link Outputs}, which gathers all that a run writes. {@link RunFiles} keeps an
 *       output from overwriting an input.
 *   <li>An output is a {@link ResultFile}, a {@link ResultStream}, or {@link QueuedResults} for a
 *       pipe that may block. The bytes come from a format in {@code io.format}.
 *   <li>{@link Rotation} says when a new part begins, {@link PartSeries} names the parts, and
 *       {@link DiskBudget} deletes the oldest.
 *   <li>{@link SoftBitFile} is the output of {@code transmit}, and {@code recorder} records live
 *       input.
 * </ul>
 */
@Internal
@NullMarked
package org.polarflip.io.write;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
