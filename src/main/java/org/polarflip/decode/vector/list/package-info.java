/**
 * List decoding in the fast engine, with one path in each lane. Start with {@link ListStage}, which
 * serves a job, and then {@code ListPass}, which walks the {@code ListTree}. At each fork, {@code
 * PathSelection} keeps the best paths.
 */
@Internal
@NullMarked
package org.polarflip.decode.vector.list;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
