package org.polarflip.link;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.polarflip.Internal;

/** A setting's numbers, which are given in place or in a file. Its text is where they come from. */
@Internal
public interface FileOrList {
  /** Null if they were given in place. */
  @Nullable Path file();

  /** The numbers that a setting's value is or holds, if any. */
  static @Nullable FileOrList within(@Nullable Object value) {
    if (value instanceof SequenceChoice choice) {
      return choice.list();
    }
    return value instanceof FileOrList list ? list : null;
  }
}
