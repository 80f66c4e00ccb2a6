/**
 * Recordings in. {@code Recordings} plays a list of files, {@code Formats} tells which reader a
 * file needs, and the packages below hold the readers.
 */
@Internal
@NullMarked
package org.polarflip.io.read;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
