package org.polarflip.receiver;

import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.polarflip.Internal;
import org.polarflip.decode.Job;
import org.polarflip.decode.RescuedBy;
import org.polarflip.decode.Status;
import org.polarflip.frame.SoftFrame;

/** How one frame ended. It keeps no soft values. All sinks share its arrays: do not change them. */
public final class FrameResult {
  /** Noiseless input has no finite SNR, and JSON has no infinity. */
  private static final double SNR_LIMIT_DB = 99;

  private static final byte[] NO_PAYLOAD = {};
  private static final int[] NO_FLIPS = {};

  private long sequence;
  private String link = "";
  private boolean hasId;
  private long id;
  private boolean hasTime;
  private long timeNanos;
  private long streamOffset;
  private int rotationDegrees;
  private Map<String, Object> metadata = Map.of();
  private long metadataBytes;
  private long arrivalNanos;
  private long queueNanos;
  private long decodeNanos;

  private Status status = Status.DROPPED;
  private int payloadBits;
  private int extraAttempts;
  private int flipCount;
  private RescuedBy rescuedBy = RescuedBy.NOTHING;
  private double snrDb;
  private int correctedBits;
  private boolean decodedInverted;
  private @Nullable Counter symptom;
  private int nanValues;
  private int infiniteValues;
  private Map<String, Object> details = Map.of();

  // These outlast a frame that has no use for them, if the object is used again.
  private byte[] payload = NO_PAYLOAD;
  private int[] flips = NO_FLIPS;

  FrameResult() {}

  void setDropped(Arrival arrival, long nowNanos) {
    begin(arrival, nowNanos, nowNanos);
  }

  /** Sets every field, so that nothing of an earlier frame shows. */
  private void begin(Arrival arrival, long startNanos, long endNanos) {
    SoftFrame frame = arrival.frame();
    sequence = arrival.sequence();
    link = arrival.link().name();
    hasId = frame.hasId();
    id = frame.idOrZero();
    hasTime = frame.hasTime();
    timeNanos = frame.timeNanosOrZero();
    streamOffset = frame.streamOffset();
    rotationDegrees = frame.rotationDegrees();
    metadata = arrival.metadata();
    metadataBytes = arrival.metadataBytes();
    arrivalNanos = arrival.nanos();
    queueNanos = startNanos - arrivalNanos;
    decodeNanos = endNanos - startNanos;
    status = Status.DROPPED;
    payloadBits = 0;
    extraAttempts = 0;
    flipCount = 0;
    rescuedBy = RescuedBy.NOTHING;
    snrDb = Double.NaN;
    correctedBits = 0;
    decodedInverted = false;
    symptom = null;
    nanValues = 0;
    infiniteValues = 0;
    details = Map.of();
  }

  void setDecoded(Arrival arrival, Job job, long startNanos, long endNanos, Symptoms symptoms) {
    begin(arrival, startNanos, endNanos);
    status = job.status();
    extraAttempts = job.extraAttempts();
    rescuedBy = job.rescuedBy();
    flipCount = job.flipCount();
    if (flipCount > 0) {
      flips = flips.length < flipCount ? new int[flipCount] : flips;
      System.arraycopy(job.flipBuffer(flipCount), 0, flips, 0, flipCount);
    }
    nanValues = job.nanValues();
    infiniteValues = job.infiniteValues();
    details = job.details();
    if (status == Status.OK) {
      double ebN0Db = job.esN0Db() + arrival.link().valuesPerBitDb();
      payload = job.payloadIn(payload);
      payloadBits = arrival.link().scheme().payloadBits();
      snrDb = Math.max(-SNR_LIMIT_DB, Math.min(SNR_LIMIT_DB, ebN0Db));
      correctedBits = job.correctedBits();
      decodedInverted = job.inverted();
    } else if (status != Status.DROPPED) {
      symptom = symptoms.of(job, arrival.link());
    }
  }

  /** Lets go of what may be large, while the object waits for another frame. */
  void forget() {
    metadata = Map.of();
    details = Map.of();
  }

  /** Counts the receiver's frames from 0, in the order in which they came in. */
  public long sequence() {
    return sequence;
  }

  public Status status() {
    return status;
  }

  /** First bit highest, zero-padded; empty unless the status is OK. */
  public byte[] payload() {
    return status == Status.OK ? payload : NO_PAYLOAD;
  }

  /** The bits in the payload; 0 unless the status is OK. */
  public int payloadBits() {
    return payloadBits;
  }

  /** Attempts after the first. */
  public int extraAttempts() {
    return extraAttempts;
  }

  /** What rescued the frame, if the status is OK and the first pass had failed. */
  public RescuedBy rescuedBy() {
    return rescuedBy;
  }

  /** The positions in u, rising, that were flipped in the attempt that passed the CRC. */
  public int[] flips() {
    return flips.length == flipCount ? flips : Arrays.copyOf(flips, flipCount);
  }

  /** With {@link #flip}, the same with no garbage. */
  @Internal
  public int flipCount() {
    return flipCount;
  }

  @Internal
  public int flip(int index) {
    return flips[Objects.checkIndex(index, flipCount)];
  }

  /** Eb/N0 in dB, measured against the decoded word; NaN unless the status is OK. */
  public double snrDb() {
    return snrDb;
  }

  /** The soft values whose sign disagrees with the decoded word. */
  public int correctedBits() {
    return correctedBits;
  }

  /** Whether the frame came upside down, as synchronisation or the decoder found. */
  public boolean inverted() {
    return decodedInverted != (rotationDegrees == 180);
  }

  /** The carrier phase that synchronisation undid: 0, 90, 180 or 270. */
  public int rotationDegrees() {
    return rotationDegrees;
  }

  /** From arrival to result. */
  public long latencyNanos() {
    return queueNanos + decodeNanos;
  }

  /** From arrival to the start of decoding. */
  public long queueNanos() {
    return queueNanos;
  }

  /** The time that the frame's whole batch took to decode. */
  public long decodeNanos() {
    return decodeNanos;
  }

  /** The name of the link that it was decoded as; empty for the default one. */
  public String link() {
    return link;
  }

  /** The sender's number for the frame. */
  public OptionalLong id() {
    return hasId ? OptionalLong.of(id) : OptionalLong.empty();
  }

  /** With {@link #idOrZero}, the same with no garbage. */
  @Internal
  public boolean hasId() {
    return hasId;
  }

  @Internal
  public long idOrZero() {
    return id;
  }

  /** The sender's time for the frame, in nanoseconds since its epoch. */
  public OptionalLong timeNanos() {
    return hasTime ? OptionalLong.of(timeNanos) : OptionalLong.empty();
  }

  /** With {@link #timeNanosOrZero}, the same with no garbage. */
  @Internal
  public boolean hasTime() {
    return hasTime;
  }

  @Internal
  public long timeNanosOrZero() {
    return timeNanos;
  }

  /** The index of its first value in the sender's stream, or -1. */
  public long streamOffset() {
    return streamOffset;
  }

  /** The sender's metadata, as in {@link SoftFrame#metadata()}. */
  public Map<String, Object> metadata() {
    return metadata;
  }

  /** What the link's scheme read from the frame, such as 5G's frame number. */
  public Map<String, Object> details() {
    return details;
  }

  long metadataBytes() {
    return metadataBytes;
  }

  long arrivalNanos() {
    return arrivalNanos;
  }

  /** What the values of a failed frame looked like. */
  @Nullable Counter symptom() {
    return symptom;
  }

  int nanValues() {
    return nanValues;
  }

  int infiniteValues() {
    return infiniteValues;
  }

  /** Its share of the heap, with room for the forms that sinks prepare. */
  long bytes() {
    return Footprint.RESULT_BYTES + 4L * payload().length + 2 * metadataBytes;
  }
}
