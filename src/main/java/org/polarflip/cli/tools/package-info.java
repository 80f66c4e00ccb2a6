/** The smaller commands, each in a class of its name. */
@Internal
@NullMarked
package org.polarflip.cli.tools;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
