/**
 * Recordings in. Start with {@link Recordings}, which plays a list of files. {@link RecordingFile}
 * finds the files behind a name, {@link Compression} decompresses them, and {@link Formats} chooses
 * the reader. Each reader is a {@link Recording}: {@link RawRecording}, or one in the packages
 * below. A new format needs such a reader, and a line in {@code Formats}.
 *
 * <p>{@link PayloadFile} reads the payloads for {@code transmit}.
 */
@Internal
@NullMarked
package org.polarflip.io.read;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
