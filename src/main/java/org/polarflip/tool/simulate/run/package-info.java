/**
 * Carries out simulations. Start at {@code MonteCarlo}, whose threads each have a {@code
 * SimulationLoop} and take blocks of frames from a {@code Schedule}. The counts go to {@code
 * Results}, which {@code ResultsFile} saves and merges.
 */
@Internal
@NullMarked
package org.polarflip.tool.simulate.run;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
