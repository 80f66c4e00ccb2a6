/**
 * The {@code simulate} command. Start at {@code SimulateCommand}; the other classes hold its flags.
 */
@Internal
@NullMarked
package org.polarflip.cli.simulate;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
