package org.polarflip.receiver;

import java.time.Duration;

/**
 * How many attempts and how much time a frame of the default link may take.
 *
 * @param attempts T, the most extra attempts after the first
 * @param maxOrder the most flips in one attempt, or {@code DecoderSettings.ANY_ORDER}
 * @param deadline from arrival to result; zero if there is none
 */
public record Budget(int attempts, int maxOrder, Duration deadline) {}
