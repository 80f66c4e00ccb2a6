package org.polarflip.file;

import org.jspecify.annotations.Nullable;
import org.polarflip.frame.SampleType;

/**
 * What the user has said, for where a recording does not say.
 *
 * @param syncTag the key of the tags that mark frames
 */
record ReadHints(@Nullable SampleType format, int frameLength, @Nullable String syncTag) {}
