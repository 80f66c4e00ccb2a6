package org.polarflip.decode.vector;

import org.polarflip.decode.Engine;
import org.polarflip.decode.ReferenceEngine;

/** The fast engine. */
public final class VectorEngine {
  private VectorEngine() {}

  /** The fastest form that this JVM can run. */
  public static Engine best() {
    return ReferenceEngine.minSum();
  }
}
