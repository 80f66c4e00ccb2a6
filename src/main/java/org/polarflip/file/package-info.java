/** Recordings in, results out. */
@NullMarked
package org.polarflip.file;

import org.jspecify.annotations.NullMarked;
