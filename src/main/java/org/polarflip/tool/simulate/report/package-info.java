/**
 * Shows a simulation's rows: as a {@code Table} in the terminal's {@code SimulationView}, as {@code
 * Csv}, and as a {@code Chart} of {@code Series} that {@code ChartPainter} draws.
 */
@Internal
@NullMarked
package org.polarflip.tool.simulate.report;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
