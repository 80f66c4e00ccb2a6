/** Made-up traffic, and measurements of the receiver under it. */
@Internal
@NullMarked
package org.polarflip.tool.bench;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
