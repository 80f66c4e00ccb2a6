/**
 * Records live input as SigMF, so that a replay gives the same frames. Start with {@link Recorder},
 * which runs on the input's thread. It queues the input for the thread of {@link RecordingWriter},
 * which writes the {@link SigMfFiles} that a {@link RecordingTarget} creates.
 */
@Internal
@NullMarked
package org.polarflip.io.write.recorder;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
