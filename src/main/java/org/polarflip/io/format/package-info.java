/** Results, soft values and metadata as protobuf and JSON, with no file or socket in them. */
@Internal
@NullMarked
package org.polarflip.io.format;

import org.jspecify.annotations.NullMarked;
import org.polarflip.Internal;
