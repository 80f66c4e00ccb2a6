/**
 * The commands that run a receiver: {@code receive} on a socket, {@code replay} on files, and
 * {@code serve} for the Python module. Start at {@code ReplayCommand}, the simplest.
 */
@Internal
@NullMarked
package org.polarflip.cli.receive;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
