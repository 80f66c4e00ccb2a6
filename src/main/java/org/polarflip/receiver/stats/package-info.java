/**
 * Turns a receiver's statistics into words. Start with {@link Diagnosis}, which names what is wrong
 * with a link from the {@link Symptoms} of failed frames. {@link DiagnosisLog} decides when to log
 * it, and {@link Summary} describes a finished run.
 */
@Internal
@NullMarked
package org.polarflip.receiver.stats;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
