/**
 * Recordings of GNU Radio's File Meta Sink. {@link FileMetaRecording} reads them, one {@link
 * FileMetaSegment} after the other, and {@link FileMetaTags} recovers the stream tags from their
 * headers.
 */
@Internal
@NullMarked
package org.polarflip.io.read.filemeta;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
