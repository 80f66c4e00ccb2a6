package org.polarflip.decode;

import java.util.Map;
import org.polarflip.Internal;

/** What a {@link Job} asks of its decoder. It stands from frame to frame until it is changed. */
@Internal
public final class JobRequest {
  public static final int NO_LIMIT = Integer.MAX_VALUE;

  private int attemptLimit = NO_LIMIT;
  private int stageLimit = NO_LIMIT;
  private int orderLimit = DecoderSettings.ANY_ORDER;
  private int listPaths;
  private int listCandidates;
  private CrcMasks crcMasks = CrcMasks.NONE;
  private Map<String, Object> metadata = Map.of();

  JobRequest() {}

  void limit(int attempts, int maxOrder) {
    attemptLimit = Math.max(0, attempts);
    orderLimit = Math.max(1, maxOrder);
  }

  /** Lowers T for one stage of decoding, and leaves the caller's limit as it is. */
  public void limitStage(int attempts) {
    stageLimit = attempts;
  }

  /** The most extra attempts. */
  public int attemptLimit() {
    return Math.min(attemptLimit, stageLimit);
  }

  /** The most flips in one attempt. */
  public int orderLimit() {
    return orderLimit;
  }

  /**
   * Asks for one list pass of so many paths in place of SC and flips; 0 paths withdraw that. The
   * list's likeliest code words are checked against the CRC in turn, and each counts as an attempt.
   *
   * @param candidates the most code words that may be checked
   */
  public void askForList(int paths, int candidates) {
    listPaths = paths;
    listCandidates = candidates;
  }

  /** The paths of the list pass that is asked for; 0 for SC and flips. */
  public int listPaths() {
    return listPaths;
  }

  /** The most code words that the list pass may check against the CRC. */
  public int listCandidates() {
    return Math.min(Math.min(listPaths, listCandidates), attemptLimit());
  }

  /** The sender's metadata, from which a scheme may take such things as the RNTI. */
  public void metadata(Map<String, Object> metadata) {
    this.metadata = metadata;
  }

  public Map<String, Object> metadata() {
    return metadata;
  }

  public void crcMasks(CrcMasks crcMasks) {
    this.crcMasks = crcMasks;
  }

  public CrcMasks crcMasks() {
    return crcMasks;
  }

  void copyFrom(JobRequest other) {
    limit(other.attemptLimit(), other.orderLimit);
    askForList(other.listPaths, other.listCandidates);
    metadata = other.metadata;
    crcMasks = other.crcMasks;
  }
}
