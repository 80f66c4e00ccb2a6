package org.polarflip.probe;

import org.polarflip.code.Crc;

/** One choice from a {@link SearchSpace}. The sign is not part of it: each frame has its own. */
public record Guess(
    int payloadBits,
    Crc crc,
    Design design,
    boolean bitReversed,
    boolean systematic,
    boolean lsbFirst) {}
