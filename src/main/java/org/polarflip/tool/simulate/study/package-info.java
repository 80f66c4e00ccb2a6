/** What a simulation is to find out: comparisons, plans and the paper's figures. Internal. */
@Internal
@NullMarked
package org.polarflip.tool.simulate.study;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
