/**
 * Has Java compile the decoder before real frames need it. Start with {@link WarmUp}. Afterwards
 * {@link RescueTrial} measures whether the deadline leaves time for a list.
 */
@Internal
@NullMarked
package org.polarflip.receiver.warmup;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
