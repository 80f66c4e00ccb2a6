package org.polarflip.decode;

import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.polarflip.Internal;
import org.polarflip.code.Bits;

/**
 * One frame on its way through a {@link Decoder}: the caller sets the input and reads the result.
 * Reuse jobs and decoding allocates nothing. The input is never changed.
 */
public final class Job {
  /** Where a pass stands among a frame's attempts, which decides how the guard looks for noise. */
  @Internal
  public enum Turn {
    /** Flips are all that the frame gets, as in the paper. */
    ALONE,
    /** The same at a trial offset in a stream, where nobody asks whether a failure is noise. */
    SWEEP,
    /**
     * The first look at a reading. A verdict of noise is only a suspicion, which is followed up.
     */
    FIRST,
    /** A deeper search, in a frame that is known to be worth it. */
    LATER;

    public boolean isUnderRescue() {
      return this == FIRST || this == LATER;
    }

    /** Whether a frame that fails is tested for noise, which takes longer than its SC pass. */
    public boolean looksForNoise() {
      return this == ALONE || this == FIRST;
    }
  }

  /** The {@link #share} that limits nothing. */
  @Internal public static final int WHOLE_BUDGET = Integer.MAX_VALUE;

  private static final float[] NO_FLOATS = {};

  private float[] floats = NO_FLOATS;
  private byte @Nullable [] bytes;
  private int offset;
  private int attemptLimit = Integer.MAX_VALUE;
  private int orderLimit = DecoderSettings.ANY_ORDER;
  private int share = WHOLE_BUDGET;
  private Turn turn = Turn.ALONE;
  private int earlierAttempts;
  private int readings = 1;
  private int listPaths;
  private int listWords;
  private CrcMasks crcMasks = CrcMasks.NONE;
  private Map<String, Object> hints = Map.of();
  private int tag;

  private Status status = Status.DROPPED;
  private byte[] payload = {};
  private int payloadBits;
  private int extraAttempts;
  private int[] flips = new int[16];
  private int flipCount;
  private boolean inverted;
  private long crcMask;
  private int correctedBits;
  private double esN0;
  private double log2ErrorOdds;
  private double leadNats;
  private boolean looksLikeSignal;
  private int nanValues;
  private int infiniteValues;
  private Map<String, Object> details = Map.of();
  private GuardFinding finding = GuardFinding.NONE;
  private RescuedBy rescuedBy = RescuedBy.NOTHING;

  /** Takes the frame that starts at an offset in these soft values. */
  public Job input(float[] values, int offset) {
    this.floats = values;
    this.bytes = null;
    this.offset = offset;
    return this;
  }

  /** The same for signed 8-bit soft values. */
  public Job input(byte[] values, int offset) {
    this.floats = NO_FLOATS;
    this.bytes = values;
    this.offset = offset;
    return this;
  }

  /** Lowers T and the order limit for this job; it cannot raise the decoder's. */
  public Job limits(int attempts, int maxOrder) {
    this.attemptLimit = Math.max(0, attempts);
    this.orderLimit = Math.max(1, maxOrder);
    return this;
  }

  public Status status() {
    return status;
  }

  /** A copy of the payload: first bit highest, zero-padded, empty unless the status is OK. */
  public byte[] payload() {
    return Arrays.copyOf(payload, status == Status.OK ? Bits.bytesFor(payloadBits) : 0);
  }

  /**
   * Attempts after the first, as the sequential algorithm counts them. Those that only confirmed a
   * payload are left out.
   */
  public int extraAttempts() {
    return extraAttempts;
  }

  /** A copy of the positions in u, rising, that were flipped in the attempt that passed the CRC. */
  public int[] flips() {
    return Arrays.copyOf(flips, flipCount);
  }

  /** Whether the frame passed upside down. */
  public boolean inverted() {
    return inverted;
  }

  /** The soft values whose sign disagrees with the decoded word; 0 unless the status is OK. */
  public int correctedBits() {
    return correctedBits;
  }

  /** Es/N0 of one soft value, measured against the decoded word; NaN unless the status is OK. */
  public double esN0Db() {
    return status == Status.OK ? 10 * Math.log10(esN0) : Double.NaN;
  }

  /** The input's NaNs, which count as erasures. */
  public int nanValues() {
    return nanValues;
  }

  /** The input's infinities, which are clamped. */
  public int infiniteValues() {
    return infiniteValues;
  }

  /** What the scheme read from the frame, such as 5G's frame number, by name. */
  public Map<String, Object> details() {
    return details;
  }

  /** Whether the magnitudes alone show a signal strong enough to decode, whatever the status. */
  @Internal
  public boolean looksLikeSignal() {
    return looksLikeSignal;
  }

  @Internal
  public GuardFinding finding() {
    return finding;
  }

  /** What rescued the frame, if the status is OK and the first pass had failed. */
  public RescuedBy rescuedBy() {
    if (status != Status.OK) {
      return RescuedBy.NOTHING;
    }
    return rescuedBy == RescuedBy.NOTHING && flipCount > 0 ? RescuedBy.FLIP : rescuedBy;
  }

  /** {@link #esN0Db} as a ratio, for a job whose status is OK. */
  @Internal
  public double esN0() {
    return esN0;
  }

  /** A number of the caller's, by which a {@link Supervisor} knows the job. */
  @Internal
  public Job tag(int tag) {
    this.tag = tag;
    return this;
  }

  @Internal
  public int tag() {
    return tag;
  }

  /** The sender's metadata, from which a scheme may take such things as the RNTI. */
  @Internal
  public Job hints(Map<String, Object> hints) {
    this.hints = hints;
    return this;
  }

  @Internal
  public Map<String, Object> hints() {
    return hints;
  }

  @Internal
  public Job crcMasks(CrcMasks crcMasks) {
    this.crcMasks = crcMasks;
    return this;
  }

  @Internal
  public CrcMasks crcMasks() {
    return crcMasks;
  }

  /** Which of the {@link #crcMasks} the frame passed with. */
  @Internal
  public long crcMask() {
    return crcMask;
  }

  @Internal
  public int attemptLimit() {
    return Math.min(attemptLimit, share);
  }

  /** Lowers T for one stage of decoding, and leaves the caller's limit as it is. */
  @Internal
  public Job share(int attempts) {
    share = attempts;
    return this;
  }

  /** Tells the guard what else the frame has had: so many attempts, and readings in all. */
  @Internal
  public Job follows(Turn turn, int earlierAttempts, int readings) {
    this.turn = turn;
    this.earlierAttempts = earlierAttempts;
    this.readings = readings;
    return this;
  }

  @Internal
  public Turn turn() {
    return turn;
  }

  @Internal
  public int earlierAttempts() {
    return earlierAttempts;
  }

  @Internal
  public int readings() {
    return readings;
  }

  /** Takes the frame that another job has as its input. */
  @Internal
  public Job inputOf(Job other) {
    floats = other.floats;
    bytes = other.bytes;
    offset = other.offset;
    return this;
  }

  @Internal
  public int orderLimit() {
    return orderLimit;
  }

  /**
   * Asks for one list pass of so many paths in place of SC and flips. Its likeliest words, at most
   * {@code words} and no more than {@link #attemptLimit}, are held against the CRC in turn, and
   * {@link #extraAttempts} is how many were. The request stands until 0 paths withdraw it.
   */
  @Internal
  public Job listPass(int paths, int words) {
    this.listPaths = paths;
    this.listWords = words;
    return this;
  }

  /** The paths of the list pass that is asked for; 0 for SC and flips. */
  @Internal
  public int listPaths() {
    return listPaths;
  }

  /** The most words that the list pass may hold against the CRC. */
  @Internal
  public int listWords() {
    return Math.min(Math.min(listPaths, listWords), attemptLimit());
  }

  /** For decoders that wrap another: asks all that the outer job asks. Input and tag stay. */
  @Internal
  public Job takeRequests(Job outer) {
    limits(outer.attemptLimit(), outer.orderLimit);
    follows(outer.turn, outer.earlierAttempts, outer.readings);
    listPass(outer.listPaths, outer.listWords);
    return hints(outer.hints).crcMasks(outer.crcMasks);
  }

  /** The input if it is floats; empty otherwise. */
  @Internal
  public float[] floats() {
    return floats;
  }

  @Internal
  public byte @Nullable [] bytes() {
    return bytes;
  }

  @Internal
  public int offset() {
    return offset;
  }

  /** The input's value at an index of the frame, whichever its type. */
  @Internal
  public float value(int index) {
    return bytes != null ? bytes[offset + index] : floats[offset + index];
  }

  /** For decoders: checks that the input holds a frame, and clears the last result. */
  @Internal
  public void begin(int frameLength) {
    int available = (bytes != null ? bytes.length : floats.length) - offset;
    if (offset < 0 || available < frameLength) {
      throw new IllegalArgumentException(
          "a frame needs "
              + frameLength
              + " soft values, but offset "
              + offset
              + " leaves "
              + available);
    }
    status = Status.DROPPED;
    payloadBits = 0;
    extraAttempts = 0;
    flipCount = 0;
    inverted = false;
    crcMask = 0;
    correctedBits = 0;
    setErrorOdds(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    looksLikeSignal = false;
    nanValues = 0;
    infiniteValues = 0;
    details = Map.of();
    finding = GuardFinding.NONE;
    rescuedBy = RescuedBy.NOTHING;
  }

  /** For decoders: the job's own payload array, with room for that many bits and its bytes kept. */
  @Internal
  public byte[] payloadBuffer(int bits) {
    if (payload.length < Bits.bytesFor(bits)) {
      payload = new byte[Bits.bytesFor(bits)];
    }
    payloadBits = bits;
    return payload;
  }

  /** For decoders: the job's own flip array, now holding that many positions. */
  @Internal
  public int[] flipBuffer(int count) {
    if (flips.length < count) {
      flips = Arrays.copyOf(flips, 2 * count);
    }
    flipCount = count;
    return flips;
  }

  @Internal
  public int flipCount() {
    return flipCount;
  }

  @Internal
  public void setInputReport(int nanValues, int infiniteValues, boolean looksLikeSignal) {
    this.nanValues = nanValues;
    this.infiniteValues = infiniteValues;
    this.looksLikeSignal = looksLikeSignal;
  }

  /** For decoders: how the accepted word fits the input; {@code esN0} is a ratio, not dB. */
  @Internal
  public void setFit(boolean inverted, long crcMask, int correctedBits, double esN0) {
    this.inverted = inverted;
    this.crcMask = crcMask;
    this.correctedBits = correctedBits;
    this.esN0 = esN0;
  }

  /** The guard's estimate that the payload is wrong; minus infinity after a first SC pass. */
  @Internal
  public double log2ErrorOdds() {
    return log2ErrorOdds;
  }

  /** The log-likelihood ratio over the next code word in the list that passes the CRC, if any. */
  @Internal
  public double leadNats() {
    return leadNats;
  }

  @Internal
  public void setErrorOdds(double log2Odds, double leadNats) {
    log2ErrorOdds = log2Odds;
    this.leadNats = leadNats;
  }

  /** Withdraws the payload of a job that had passed. */
  @Internal
  public void reject() {
    setFit(false, 0, 0, Double.NaN);
    finish(Status.REJECTED, extraAttempts);
  }

  @Internal
  public void setDetails(Map<String, Object> details) {
    this.details = details;
  }

  @Internal
  public void setFinding(GuardFinding finding) {
    this.finding = finding;
  }

  @Internal
  public void setRescuedBy(RescuedBy rescuedBy) {
    this.rescuedBy = rescuedBy;
  }

  /** For decoders that wrap another: replaces the whole result with that of an inner job. */
  @Internal
  public void takeResult(Job other) {
    int payloadBytes = Bits.bytesFor(other.payloadBits);
    System.arraycopy(other.payload, 0, payloadBuffer(other.payloadBits), 0, payloadBytes);
    System.arraycopy(other.flips, 0, flipBuffer(other.flipCount), 0, other.flipCount);
    setInputReport(other.nanValues, other.infiniteValues, other.looksLikeSignal);
    setFit(other.inverted, other.crcMask, other.correctedBits, other.esN0);
    setErrorOdds(other.log2ErrorOdds, other.leadNats);
    details = other.details;
    finding = other.finding;
    rescuedBy = other.rescuedBy;
    finish(other.status, other.extraAttempts);
  }

  @Internal
  public void finish(Status status, int extraAttempts) {
    this.status = status;
    this.extraAttempts = extraAttempts;
  }
}
