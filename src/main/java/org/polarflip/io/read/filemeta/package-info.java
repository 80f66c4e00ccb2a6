/** Recordings of GNU Radio's File Meta Sink. */
@Internal
@NullMarked
package org.polarflip.io.read.filemeta;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
