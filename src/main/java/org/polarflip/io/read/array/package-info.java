/**
 * Soft values in the array files of NumPy and MATLAB. Start with {@link NpyRecording} or {@link
 * MatRecording}. {@link NpzEntry} finds the {@code .npy} file inside an {@code .npz}. Position
 * files use {@link NpyHeader} and {@link MatArray} too.
 */
@Internal
@NullMarked
package org.polarflip.io.read.array;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
