/** Views of the statistics stream: terminal, page, Prometheus and health. */
@Internal
@NullMarked
package org.polarflip.tool.monitor;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
