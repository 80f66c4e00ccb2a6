package org.polarflip.decode;

import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.polarflip.Internal;
import org.polarflip.signal.FrameValues;

/**
 * One frame on its way through a {@link Decoder}: the caller sets the input and reads the result.
 * Reuse jobs and decoding allocates nothing. The input is never changed.
 */
public final class Job implements FrameValues {
  private static final float[] NO_FLOATS = {};

  private final JobRequest request = new JobRequest();
  private final JobResult result = new JobResult();
  private final RescueState rescueState = new RescueState();
  private float[] floats = NO_FLOATS;
  private byte @Nullable [] bytes;
  private int offset;
  private int symbolCount;
  private int tag;

  /** Takes the frame that starts at an offset in these soft values. */
  public Job input(float[] values, int offset) {
    this.floats = values;
    this.bytes = null;
    this.offset = offset;
    this.symbolCount = 0;
    return this;
  }

  /** The same for signed 8-bit soft values. */
  public Job input(byte[] values, int offset) {
    this.floats = NO_FLOATS;
    this.bytes = values;
    this.offset = offset;
    this.symbolCount = 0;
    return this;
  }

  /**
   * Takes a frame of complex symbols, I and Q in turn, for a link that has a modulation or searches
   * the carrier. They are the frame's own symbols, with or without its sync word before them.
   */
  public Job inputSymbols(float[] values, int offset, int symbols) {
    if (symbols < 1) {
      throw new IllegalArgumentException("a frame of " + symbols + " symbols");
    }
    input(values, offset).symbolCount = symbols;
    return this;
  }

  /** Lowers T and the order limit for this job; it cannot raise the decoder's. */
  public Job limits(int attempts, int maxOrder) {
    request.limit(attempts, maxOrder);
    return this;
  }

  public Status status() {
    return result.status;
  }

  /**
   * A copy of the payload, first bit highest; empty unless the status is OK. It has K bits and
   * zeros up to a whole byte, or under marked padding its own length.
   */
  public byte[] payload() {
    return Arrays.copyOf(result.payload, status() == Status.OK ? result.payloadBytes : 0);
  }

  /**
   * Attempts after the first, as the sequential algorithm counts them. Those that only confirmed a
   * payload are left out.
   */
  public int extraAttempts() {
    return result.extraAttempts;
  }

  /** A copy of the positions in u, rising, that were flipped in the attempt that passed the CRC. */
  public int[] flips() {
    return Arrays.copyOf(result.flips, result.flipCount());
  }

  /** Whether the frame passed upside down. */
  public boolean inverted() {
    return result.inverted;
  }

  /** The soft values whose sign disagrees with the decoded code word; 0 unless the status is OK. */
  public int correctedBits() {
    return result.correctedBits;
  }

  /** Es/N0 of one soft value, measured against the code word; NaN unless the status is OK. */
  public double esN0Db() {
    return status() == Status.OK ? 10 * Math.log10(result.esN0()) : Double.NaN;
  }

  /** The carrier offset in cycles a symbol; NaN unless it was searched and the status is OK. */
  public double carrierOffset() {
    return status() == Status.OK ? result.carrierOffset : Double.NaN;
  }

  /** The input's NaNs, which count as erasures. */
  public int nanValues() {
    return result.nanValues;
  }

  /** The input's infinities, which are clamped. */
  public int infiniteValues() {
    return result.infiniteValues;
  }

  /** What the scheme read from the frame, such as 5G's frame number, by name. */
  public Map<String, Object> details() {
    return result.details;
  }

  /** What rescued the frame, if the status is OK and the first pass had failed. */
  public RescuedBy rescuedBy() {
    if (status() != Status.OK) {
      return RescuedBy.NOTHING;
    }
    boolean flipped = result.rescuedBy == RescuedBy.NOTHING && result.flipCount() > 0;
    return flipped ? RescuedBy.FLIP : result.rescuedBy;
  }

  /** What is asked of the decoder. */
  @Internal
  public JobRequest request() {
    return request;
  }

  /** What came out. Decoders write it. */
  @Internal
  public JobResult result() {
    return result;
  }

  /** What rescue has already tried on the frame. */
  @Internal
  public RescueState rescueState() {
    return rescueState;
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

  /** Takes the frame that another job has as its input. */
  @Internal
  public Job inputOf(Job other) {
    floats = other.floats;
    bytes = other.bytes;
    offset = other.offset;
    symbolCount = other.symbolCount;
    return this;
  }

  /** For decoders that wrap another: asks all that the outer job asks. Input and tag stay. */
  @Internal
  public Job takeRequests(Job outer) {
    request.copyFrom(outer.request);
    rescueState.copyFrom(outer.rescueState);
    return this;
  }

  /** For decoders that wrap another: replaces the whole result with that of an inner job. */
  @Internal
  public void takeResult(Job inner) {
    result.copyFrom(inner.result);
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

  /** The complex symbols of the input; 0 if it is soft values. */
  @Internal
  public int symbolCount() {
    return symbolCount;
  }

  /** The input's value at an index of the frame, whichever its type. */
  @Internal
  @Override
  public float value(int index) {
    return bytes != null ? bytes[offset + index] : floats[offset + index];
  }

  /** For decoders: checks that the input holds a frame, and clears the last result. */
  @Internal
  public void begin(int frameLength) {
    if (symbolCount > 0) {
      throw new IllegalArgumentException(
          "this decoder takes soft values; for symbols, give its link a modulation");
    }
    int available = (bytes != null ? bytes.length : floats.length) - offset;
    if (offset < 0 || available < frameLength) {
      throw new IllegalArgumentException(
          "a frame needs %d soft values, but offset %d leaves %d"
              .formatted(frameLength, offset, available));
    }
    result.clear();
  }
}
