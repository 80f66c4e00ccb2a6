/**
 * The process itself: standard error ({@code Console}), {@code StandardOutput}, signals ({@code
 * StopSignals}) and exit codes ({@code Failures}).
 */
@Internal
@NullMarked
package org.polarflip.cli.process;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
