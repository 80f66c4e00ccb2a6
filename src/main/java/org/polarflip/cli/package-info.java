/** Options, the profile file and wiring. Internal. */
@NullMarked
package org.polarflip.cli;

import org.jspecify.annotations.NullMarked;
