/**
 * The {@code transmit} command. Start at {@code TransmitCommand}; the other classes hold its flags.
 */
@Internal
@NullMarked
package org.polarflip.cli.transmit;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
