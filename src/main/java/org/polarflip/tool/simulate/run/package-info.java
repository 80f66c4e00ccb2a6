/** Monte Carlo runs, and their saved counts. Internal. */
@Internal
@NullMarked
package org.polarflip.tool.simulate.run;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
