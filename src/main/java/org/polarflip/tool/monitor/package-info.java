/**
 * The {@code monitor} and {@code health} commands, which follow receivers' statistics. Start at
 * {@code Monitor}. A {@code Subscription} feeds each receiver's {@code ReceiverWatch}, whose {@code
 * Snapshot} is shown by the terminal's {@code TextView}, the page's {@code WebServer} and
 * Prometheus's {@code Metrics}. {@code Total} lists the counters that all of them show.
 */
@Internal
@NullMarked
package org.polarflip.tool.monitor;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
