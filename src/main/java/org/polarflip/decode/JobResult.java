package org.polarflip.decode;

import java.util.Arrays;
import java.util.Map;
import org.polarflip.Internal;
import org.polarflip.code.Bits;

/**
 * What came of a {@link Job}. Decoders write it here. Users read it through the job, which is why
 * those fields have no getter.
 */
@Internal
public final class JobResult {
  Status status = Status.DROPPED;
  int extraAttempts;
  byte[] payload = {};
  int payloadBytes;
  int[] flips = new int[16];
  RescuedBy rescuedBy = RescuedBy.NOTHING;
  Map<String, Object> details = Map.of();
  boolean inverted;
  int correctedBits;
  int nanValues;
  int infiniteValues;
  double carrierOffset = Double.NaN;

  private int flipCount;
  private double errorShare;
  private long crcMask;
  private double esN0;
  private double log2ErrorOdds;
  private double leadNats;
  private boolean looksLikeSignal;
  private GuardFinding finding = GuardFinding.NONE;

  JobResult() {}

  /** Forgets the last frame. */
  public void clear() {
    finish(Status.DROPPED, 0);
    payloadBytes = 0;
    flipCount = 0;
    rescuedBy = RescuedBy.NOTHING;
    details = Map.of();
    finding = GuardFinding.NONE;
    carrierOffset = Double.NaN;
    errorShare = 0.5;
    setInputReport(0, 0, false);
    setFit(false, 0, 0, Double.NaN);
    setErrorOdds(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
  }

  void copyFrom(JobResult other) {
    finish(other.status, other.extraAttempts);
    System.arraycopy(
        other.payload, 0, payloadBuffer(Byte.SIZE * other.payloadBytes), 0, other.payloadBytes);
    System.arraycopy(other.flips, 0, flipBuffer(other.flipCount), 0, other.flipCount);
    rescuedBy = other.rescuedBy;
    details = other.details;
    finding = other.finding;
    carrierOffset = other.carrierOffset;
    errorShare = other.errorShare;
    setInputReport(other.nanValues, other.infiniteValues, other.looksLikeSignal);
    setFit(other.inverted, other.crcMask, other.correctedBits, other.esN0);
    setErrorOdds(other.log2ErrorOdds, other.leadNats);
  }

  public void finish(Status status, int extraAttempts) {
    this.status = status;
    this.extraAttempts = extraAttempts;
  }

  /** Withdraws the payload of a job that had passed. */
  public void reject() {
    setFit(false, 0, 0, Double.NaN);
    status = Status.REJECTED;
  }

  /** The job's own payload array, with room for that many bits and its bytes kept. */
  public byte[] payloadBuffer(int bits) {
    payloadBytes = Bits.bytesFor(bits);
    if (payload.length < payloadBytes) {
      payload = new byte[payloadBytes];
    }
    return payload;
  }

  /** A copy of the payload, in this array if it has the right length. */
  public byte[] copyPayload(byte[] reused) {
    byte[] copy = reused.length == payloadBytes ? reused : new byte[payloadBytes];
    System.arraycopy(payload, 0, copy, 0, payloadBytes);
    return copy;
  }

  public boolean hasPayloadOf(JobResult other) {
    return Arrays.equals(payload, 0, payloadBytes, other.payload, 0, other.payloadBytes);
  }

  /** Keeps only the payload's first bytes. */
  public void shortenPayload(int bytes) {
    payloadBytes = bytes;
  }

  /** The job's own flip array, now holding that many positions. */
  public int[] flipBuffer(int count) {
    if (flips.length < count) {
      flips = Arrays.copyOf(flips, 2 * count);
    }
    flipCount = count;
    return flips;
  }

  public int flipCount() {
    return flipCount;
  }

  public void setRescuedBy(RescuedBy rescuedBy) {
    this.rescuedBy = rescuedBy;
  }

  public void setDetails(Map<String, Object> details) {
    this.details = details;
  }

  public void setFinding(GuardFinding finding) {
    this.finding = finding;
  }

  public GuardFinding finding() {
    return finding;
  }

  public void setInputReport(int nanValues, int infiniteValues, boolean looksLikeSignal) {
    this.nanValues = nanValues;
    this.infiniteValues = infiniteValues;
    this.looksLikeSignal = looksLikeSignal;
  }

  /** Whether the magnitudes alone show a signal strong enough to decode, whatever the status. */
  public boolean looksLikeSignal() {
    return looksLikeSignal;
  }

  /** How the accepted code word fits the input; {@code esN0} is a ratio, not dB. */
  public void setFit(boolean inverted, long crcMask, int correctedBits, double esN0) {
    this.inverted = inverted;
    this.crcMask = crcMask;
    this.correctedBits = correctedBits;
    this.esN0 = esN0;
  }

  /** Which of the request's CRC masks the frame passed with. */
  public long crcMask() {
    return crcMask;
  }

  /** Es/N0 as a ratio, for a job whose status is OK. */
  public double esN0() {
    return esN0;
  }

  public void setCarrierOffset(double cyclesPerSymbol) {
    carrierOffset = cyclesPerSymbol;
  }

  public void setErrorShare(double errorShare) {
    this.errorShare = errorShare;
  }

  /**
   * After SC in a {@linkplain RescueState.Phase#CARRIER_SEARCH carrier search}: the share of the
   * input's magnitudes whose sign disagrees with SC's code word. Otherwise a half, as for any bits.
   */
  public double errorShare() {
    return errorShare;
  }

  public void setErrorOdds(double log2Odds, double leadNats) {
    log2ErrorOdds = log2Odds;
    this.leadNats = leadNats;
  }

  /** The guard's estimate that the payload is wrong; minus infinity after a first SC pass. */
  public double log2ErrorOdds() {
    return log2ErrorOdds;
  }

  /** The log-likelihood ratio over the next code word in the list that passes the CRC, if any. */
  public double leadNats() {
    return leadNats;
  }
}
