/**
 * Test traffic and measurements for {@code bench} and {@code demo}. Start at {@code LiveRun}, which
 * sends {@code Traffic} of a {@code TestSignal} through a receiver and gives an {@code Outcome}.
 * {@code DecoderTimes} times the decoder alone, and {@code BenchReport} prints both.
 */
@Internal
@NullMarked
package org.polarflip.tool.bench;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
