package org.polarflip.receiver;

import java.util.Map;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.polarflip.decode.Job;
import org.polarflip.decode.RescuedBy;
import org.polarflip.decode.Status;
import org.polarflip.frame.SoftFrame;
import org.polarflip.receiver.stats.Symptoms;
import org.polarflip.signal.symbols.Modulation;

/** How one frame ended. It keeps no soft values. All sinks share its arrays: do not change them. */
public final class FrameResult {
  /** Noiseless input has no finite SNR, and JSON has no infinity. */
  private static final double SNR_LIMIT_DB = 99;

  private static final byte[] NO_PAYLOAD = {};
  private static final int[] NO_FLIPS = {};

  private final long sequence;
  private final String link;
  private final OptionalLong id;
  private final OptionalLong timeNanos;
  private final long streamOffset;
  private final int rotationDegrees;
  private final Map<String, Object> metadata;
  private final long metadataBytes;
  private final long arrivalNanos;
  private final long queueNanos;
  private final long decodeNanos;

  // These keep the values for a dropped frame, unless decoded() sets them.
  private Status status = Status.DROPPED;
  private byte[] payload = NO_PAYLOAD;
  private int payloadBits;
  private int extraAttempts;
  private int[] flips = NO_FLIPS;
  private RescuedBy rescuedBy = RescuedBy.NOTHING;
  private double snrDb = Double.NaN;
  private double carrierOffset = Double.NaN;
  private int correctedBits;
  private boolean decodedInverted;
  private @Nullable Counter symptom;
  private int nanValues;
  private int infiniteValues;
  private Map<String, Object> details = Map.of();

  private FrameResult(QueuedFrame queued, long startNanos, long endNanos) {
    SoftFrame frame = queued.frame();
    sequence = queued.sequence();
    link = queued.link().name();
    id = frame.id();
    timeNanos = frame.timeNanos();
    streamOffset = frame.streamOffset();
    rotationDegrees = frame.rotationDegrees();
    metadata = queued.metadata();
    metadataBytes = queued.metadataBytes();
    arrivalNanos = queued.arrivalNanos();
    queueNanos = startNanos - arrivalNanos;
    decodeNanos = endNanos - startNanos;
  }

  static FrameResult dropped(QueuedFrame queued, long nowNanos) {
    return new FrameResult(queued, nowNanos, nowNanos);
  }

  static FrameResult decoded(
      QueuedFrame queued, Job job, long startNanos, long endNanos, Symptoms symptoms) {
    FrameResult result = new FrameResult(queued, startNanos, endNanos);
    result.copyOutcome(job, queued.link(), symptoms);
    return result;
  }

  private void copyOutcome(Job job, Link decodedAs, Symptoms symptoms) {
    status = job.status();
    extraAttempts = job.extraAttempts();
    rescuedBy = job.rescuedBy();
    flips = job.flips();
    nanValues = job.nanValues();
    infiniteValues = job.infiniteValues();
    details = job.details();
    if (status == Status.OK) {
      double ebN0Db = job.esN0Db() + decodedAs.valuesPerBitDb();
      payload = job.payload();
      payloadBits = Math.min(decodedAs.scheme().payloadBits(), Byte.SIZE * payload.length);
      snrDb = Math.max(-SNR_LIMIT_DB, Math.min(SNR_LIMIT_DB, ebN0Db));
      carrierOffset = job.carrierOffset();
      Modulation modulation = decodedAs.modulation();
      boolean atEdge = modulation != null && modulation.nearsMaxOffset(carrierOffset);
      symptom = atEdge ? Counter.FRAMES_AT_MAX_OFFSET : null;
      correctedBits = job.correctedBits();
      decodedInverted = job.inverted();
    } else if (status != Status.DROPPED) {
      symptom = symptoms.of(job, decodedAs);
    }
  }

  /** Counts the receiver's frames from 0, in the order in which they came in. */
  public long sequence() {
    return sequence;
  }

  public Status status() {
    return status;
  }

  /** As in {@link Job#payload()}; empty unless the status is OK. */
  public byte[] payload() {
    return payload;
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
    return flips;
  }

  /** Eb/N0 in dB, measured against the decoded code word; NaN unless the status is OK. */
  public double snrDb() {
    return snrDb;
  }

  /** The carrier offset in cycles a symbol; NaN unless it was searched and the status is OK. */
  public double carrierOffset() {
    return carrierOffset;
  }

  /** The soft values whose sign disagrees with the decoded code word. */
  public int correctedBits() {
    return correctedBits;
  }

  /** Whether the frame came with inverted signs, as synchronisation or the decoder found. */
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
    return id;
  }

  /** The sender's time for the frame, in nanoseconds since its epoch. */
  public OptionalLong timeNanos() {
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

  /** The counter for what stood out in the frame, if anything did. */
  @Nullable Counter symptom() {
    return symptom;
  }

  int nanValues() {
    return nanValues;
  }

  int infiniteValues() {
    return infiniteValues;
  }

  /** An estimate of its heap, with room for the formatted copies that sinks prepare. */
  long bytes() {
    return HeapEstimates.RESULT_BYTES + 4L * payload().length + 2 * metadataBytes;
  }
}
