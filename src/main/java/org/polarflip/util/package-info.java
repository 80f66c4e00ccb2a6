/**
 * Helpers that know nothing of radio: for files and text ({@link TextFiles}, {@link JsonText},
 * {@link FileNames}, {@link FileErrors}, {@link Terminal}), for time ({@link Durations}, {@link
 * Pacer}), and containers ({@link WriterQueue}, {@link BufferPool}, {@link LruCache}).
 */
@Internal
@NullMarked
package org.polarflip.util;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
