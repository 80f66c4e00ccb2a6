package org.polarflip.decode.rescue;

import java.util.Arrays;
import org.polarflip.code.Bits;
import org.polarflip.decode.Job;
import org.polarflip.decode.RescuedBy;
import org.polarflip.decode.guard.Guard;

/**
 * The payloads that have passed the CRC for one frame, under any hypothesis. It keeps the
 * likeliest, and how close the next one comes. Reused.
 */
final class FoundPayloads {
  /**
   * The log-likelihood ratio by which one explanation of a disturbed frame clearly beats another:
   * odds of 150 to 1, since each rests on a rough model of the channel.
   */
  static final double CLEAR_NATS = 5;

  private static final double NONE = Double.NEGATIVE_INFINITY;

  private final int payloadBits;
  private final Job best = new Job();
  private double bestNats = NONE;

  /** What the best must reach to be clearly ahead of all other payloads. */
  private double winningNats = NONE;

  FoundPayloads(int payloadBits) {
    this.payloadBits = payloadBits;
  }

  void clear() {
    bestNats = NONE;
    winningNats = NONE;
  }

  boolean isEmpty() {
    return bestNats == NONE;
  }

  /** Adds a job's result, which explains the frame with this log-likelihood ratio. */
  void add(Job decoded, double nats) {
    // Where values had to be weighted down, no later pass can tell two payloads apart.
    if (decoded.rescuedBy() == RescuedBy.LEVEL && decoded.result().leadNats() < CLEAR_NATS) {
      refuseAll();
    }
    winningNats = Math.max(winningNats, nats - decoded.result().leadNats() + leadNeeded(decoded));
    if (isEmpty()) {
      best.takeResult(decoded);
    } else if (hasBestPayload(decoded)) {
      confirmBest(decoded, nats);
    } else {
      double lead = Math.max(leadNeeded(decoded), leadNeeded(best));
      winningNats = Math.max(winningNats, Math.min(nats, bestNats) + lead);
      if (nats > bestNats) {
        best.takeResult(decoded);
      }
    }
    bestNats = Math.max(bestNats, nats);
  }

  /** From now on the frame has no winner. */
  void refuseAll() {
    winningNats = Double.POSITIVE_INFINITY;
  }

  private static double leadNeeded(Job decoded) {
    boolean undisturbed =
        decoded.rescuedBy() == RescuedBy.FLIP || decoded.rescuedBy() == RescuedBy.LIST;
    return undisturbed ? Guard.LEAST_LEAD_NATS : CLEAR_NATS;
  }

  /** The first stage that gave a payload keeps the credit, unless a later one explains far more. */
  private void confirmBest(Job decoded, double nats) {
    double log2Odds = Math.min(decoded.result().log2ErrorOdds(), best.result().log2ErrorOdds());
    if (nats > bestNats + CLEAR_NATS) {
      best.takeResult(decoded);
    }
    best.result().setErrorOdds(log2Odds, best.result().leadNats());
  }

  private boolean hasBestPayload(Job decoded) {
    int bytes = Bits.bytesFor(payloadBits);
    return Arrays.equals(
        decoded.result().payloadBuffer(payloadBits),
        0,
        bytes,
        best.result().payloadBuffer(payloadBits),
        0,
        bytes);
  }

  /** Whether one payload is clearly ahead, and log2 of the odds against it is at most this. */
  boolean hasWinner(double log2Odds) {
    return !isEmpty() && bestNats >= winningNats && best.result().log2ErrorOdds() <= log2Odds;
  }

  Job best() {
    return best;
  }
}
