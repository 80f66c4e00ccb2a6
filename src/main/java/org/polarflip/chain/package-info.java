/** What a sender does around its code: position maps, scramblers and whitening. Internal. */
@Internal
@NullMarked
package org.polarflip.chain;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
