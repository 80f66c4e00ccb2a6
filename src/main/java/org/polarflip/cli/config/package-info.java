/** The flags that several commands share, the profile, and the help. Internal. */
@Internal
@NullMarked
package org.polarflip.cli.config;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
