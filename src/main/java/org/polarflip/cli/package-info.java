/**
 * The {@code polarflip} command. It only reads flags and connects the parts; the work is done in
 * other packages. Start at {@code Main}, which lists the commands. They are in {@code receive},
 * {@code transmit}, {@code simulate} and {@code tools}, with their shared flags in {@code config}
 * and their handling of the process in {@code process}.
 */
@Internal
@NullMarked
package org.polarflip.cli;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
