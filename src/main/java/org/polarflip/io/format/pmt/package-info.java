/** GNU Radio's formats: serialised PMTs, PDUs and the tag header of its ZeroMQ stream sinks. */
@Internal
@NullMarked
package org.polarflip.io.format.pmt;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
