/**
 * Reads a code's positions from a user's file. {@link PositionNumbers} gets the numbers out of any
 * format, with {@link JsonPositions} and {@link SourceArray}. {@link PositionFile} then works out
 * whether they are a list, a mask, an order or reliabilities. {@link ConstellationFile} reads a
 * constellation's points.
 */
@Internal
@NullMarked
package org.polarflip.link.positions;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
