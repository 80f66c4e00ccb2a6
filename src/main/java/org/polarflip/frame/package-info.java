/** From soft values to frames: sample types and synchronisation. */
@NullMarked
package org.polarflip.frame;

import org.jspecify.annotations.NullMarked;
