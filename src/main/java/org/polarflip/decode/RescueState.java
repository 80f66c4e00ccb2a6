package org.polarflip.decode;

import org.polarflip.Internal;

/**
 * What a frame has had before the pass that a {@link Job} asks for. The guard needs to know, since
 * each attempt and each hypothesis gives a wrong code word one more chance.
 */
@Internal
public final class RescueState {
  /** What a pass is for, which decides how the guard looks for noise. */
  public enum Phase {
    /** Flips are all that the frame gets, as in the paper. */
    FLIPS_ONLY,
    /** The same at a trial offset in a stream, where nobody asks whether a failure is noise. */
    BOUNDARY_SEARCH,
    /** SC under one estimate of a frame's channel, which reports how well its code word fits. */
    CARRIER_SEARCH,
    /** SC and a few flips before rescue. A verdict of noise is only a suspicion here. */
    FIRST_FLIPS,
    /** A list, slips or more flips, in a frame that is known to be worth them. */
    DEEP_SEARCH;

    public boolean isUnderRescue() {
      return this == FIRST_FLIPS || this == DEEP_SEARCH;
    }

    /** Whether a frame that fails is tested for noise, which takes longer than its SC pass. */
    public boolean looksForNoise() {
      return this == FLIPS_ONLY || this == FIRST_FLIPS;
    }
  }

  private Phase phase = Phase.FLIPS_ONLY;
  private int earlierAttempts;
  private int hypotheses = 1;

  RescueState() {}

  public void set(Phase phase, int earlierAttempts, int hypotheses) {
    this.phase = phase;
    this.earlierAttempts = earlierAttempts;
    this.hypotheses = hypotheses;
  }

  /** Changes the phase alone. */
  public void enter(Phase next) {
    phase = next;
  }

  public Phase phase() {
    return phase;
  }

  public int earlierAttempts() {
    return earlierAttempts;
  }

  /** The versions of the frame that are being tried, the one that was received included. */
  public int hypotheses() {
    return hypotheses;
  }

  void copyFrom(RescueState other) {
    set(other.phase, other.earlierAttempts, other.hypotheses);
  }
}
