package org.polarflip.code;

import java.util.List;
import org.polarflip.Internal;

/** A frozen position of u that holds the xor of some earlier information positions. */
@Internal
public record ParityBit(int position, List<Integer> sources) {
  public ParityBit {
    sources = List.copyOf(sources);
  }
}
