/** Counts as tables, CSV and charts. Internal. */
@Internal
@NullMarked
package org.polarflip.tool.simulate.report;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
