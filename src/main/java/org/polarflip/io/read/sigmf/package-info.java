/**
 * SigMF recordings, ours and those of other programs. {@link SigMfMeta} finds and reads the
 * metadata. {@link SigMfRecording} reads the data, and applies the captures and annotations that
 * {@link SigMfSegments} hands it one by one.
 */
@Internal
@NullMarked
package org.polarflip.io.read.sigmf;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
