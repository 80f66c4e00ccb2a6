/** Queue, pool, budget, deadline, order and statistics. */
@NullMarked
package org.polarflip.receiver;

import org.jspecify.annotations.NullMarked;
