/** Monte Carlo simulation: channels, baselines, counts and plots. The receiver never uses it. */
@Internal
@NullMarked
package org.polarflip.tool.simulate;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
