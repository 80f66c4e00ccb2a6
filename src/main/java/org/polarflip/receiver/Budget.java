package org.polarflip.receiver;

import java.time.Duration;

/**
 * What a frame of the default link may spend.
 *
 * @param attempts T
 * @param maxOrder the most flips in one attempt, or {@code DecoderSettings.ANY_ORDER}
 * @param deadline from arrival to result; zero if there is none
 */
public record Budget(int attempts, int maxOrder, Duration deadline) {}
