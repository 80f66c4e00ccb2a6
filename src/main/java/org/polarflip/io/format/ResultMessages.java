package org.polarflip.io.format;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.RescuedBy;
import org.polarflip.decode.Scheme;
import org.polarflip.decode.Status;
import org.polarflip.frame.Metadata;
import org.polarflip.frame.Unsigned;
import org.polarflip.io.format.pmt.Pmt;
import org.polarflip.proto.v1.Frame;
import org.polarflip.proto.v1.FrameBatch;
import org.polarflip.proto.v1.FrameStats;
import org.polarflip.proto.v1.LinkState;
import org.polarflip.proto.v1.LinkSummary;
import org.polarflip.proto.v1.ReceiverStats;
import org.polarflip.receiver.Budget;
import org.polarflip.receiver.Counter;
import org.polarflip.receiver.FrameResult;
import org.polarflip.receiver.Link;
import org.polarflip.receiver.Statistics;

/** Results and statistics as protobuf, and payloads as GNU Radio's PDUs. */
public final class ResultMessages {
  private static final int FILE_VERSION = 1;
  private static final String SENDER_PREFIX = "sender_";

  private ResultMessages() {}

  /** What a result file holds: each Frame after its length as a varint. */
  public static byte[] delimited(List<FrameResult> results) throws IOException {
    List<Frame> frames = new ArrayList<>(results.size());
    int size = 0;
    for (FrameResult result : results) {
      Frame frame = frame(result).setFileVersion(FILE_VERSION).build();
      frames.add(frame);
      size += CodedOutputStream.computeMessageSizeNoTag(frame);
    }
    byte[] bytes = new byte[size];
    CodedOutputStream out = CodedOutputStream.newInstance(bytes);
    for (Frame frame : frames) {
      out.writeMessageNoTag(frame);
    }
    return bytes;
  }

  /** A FrameBatch. Such batches, put end to end, are one batch. */
  public static byte[] batch(List<FrameResult> results) {
    FrameBatch.Builder batch = FrameBatch.newBuilder();
    results.forEach(result -> batch.addFrames(frame(result)));
    return batch.build().toByteArray();
  }

  private static Frame.Builder frame(FrameResult result) {
    Frame.Builder frame =
        Frame.newBuilder()
            .setSequence(result.sequence())
            .setStatus(status(result.status()))
            .setPayload(ByteString.copyFrom(result.payload()))
            .setPayloadBits(result.payloadBits())
            .setStats(frameStats(result))
            .setLink(result.link());
    result.id().ifPresent(frame::setId);
    result.timeNanos().ifPresent(frame::setTimeNanos);
    if (!result.metadata().isEmpty()) {
      frame.putAllMetadata(ProtobufValues.toProto(result.metadata()));
    }
    if (!result.details().isEmpty()) {
      frame.putAllDetails(ProtobufValues.toProto(result.details()));
    }
    return frame;
  }

  private static FrameStats.Builder frameStats(FrameResult result) {
    FrameStats.Builder stats =
        FrameStats.newBuilder()
            .setExtraAttempts(result.extraAttempts())
            .setLatencyNanos(result.latencyNanos())
            .setQueueNanos(result.queueNanos())
            .setDecodeNanos(result.decodeNanos())
            .setCorrectedBits(result.correctedBits())
            .setInverted(result.inverted())
            .setRotationDegrees(result.rotationDegrees());
    if (result.rescuedBy() != RescuedBy.NOTHING) {
      stats.setRescuedBy(result.rescuedBy().label());
    }
    for (int flip : result.flips()) {
      stats.addFlips(flip);
    }
    if (!Double.isNaN(result.snrDb())) {
      stats.setSnrDb((float) result.snrDb());
    }
    if (!Double.isNaN(result.carrierOffset())) {
      stats.setCarrierOffset((float) result.carrierOffset());
    }
    if (result.streamOffset() >= 0) {
      stats.setStreamOffset(result.streamOffset());
    }
    return stats;
  }

  private static org.polarflip.proto.v1.Status status(Status status) {
    return switch (status) {
      case OK -> org.polarflip.proto.v1.Status.STATUS_OK;
      case CRC_FAILED -> org.polarflip.proto.v1.Status.STATUS_CRC_FAILED;
      case DEADLINE -> org.polarflip.proto.v1.Status.STATUS_DEADLINE;
      case DROPPED -> org.polarflip.proto.v1.Status.STATUS_DROPPED;
      case NO_SIGNAL -> org.polarflip.proto.v1.Status.STATUS_NO_SIGNAL;
      case REJECTED -> org.polarflip.proto.v1.Status.STATUS_REJECTED;
    };
  }

  public static ReceiverStats statistics(Statistics statistics) {
    Statistics.State state = statistics.state();
    ReceiverStats.Builder stats =
        counts(statistics)
            .setInstanceId(state.instanceId())
            .setUptimeNanos(state.uptime().toNanos())
            .setIntervalNanos(state.interval().toNanos())
            .setIsFinal(state.isFinal())
            .setLinkState(linkState(statistics.input()))
            .setQueueDepth(state.queueDepth())
            .setQueueCapacity(state.queueCapacity())
            .setMaxAttempts(state.budget().attempts())
            .setDeadlineNanos(state.budget().deadline().toNanos())
            .setMaxOrder(orderLimit(state.budget()))
            .setWorkers(state.workers())
            .addAllSoftValuesOk(statistics.period().softValuesOk())
            .addAllSoftValuesLost(statistics.period().softValuesLost())
            .setEngine(state.engine());
    state.links().forEach(link -> stats.addLinks(summary(link)));
    for (long frames : statistics.attemptHistogram()) {
      stats.addAttemptHistogram(frames);
    }
    statistics.period().snrDb().ifPresent(snr -> stats.setSnrDb((float) snr));
    statistics.period().carrierOffset().ifPresent(mean -> stats.setCarrierOffset((float) mean));
    statistics
        .period()
        .latency()
        .ifPresent(
            latency ->
                stats
                    .getLatencyBuilder()
                    .setP50Nanos(latency.p50Nanos())
                    .setP90Nanos(latency.p90Nanos())
                    .setP99Nanos(latency.p99Nanos())
                    .setMaxNanos(latency.maxNanos()));
    return stats.build();
  }

  private static LinkSummary summary(Link link) {
    Scheme scheme = link.scheme();
    return LinkSummary.newBuilder()
        .setName(link.name())
        .setPreset(link.preset())
        .setCodeLength(link.codeLength())
        .setPayloadBits(scheme.payloadBits())
        .setFrameLength(scheme.frameLength())
        .setCrc(scheme.crcName())
        .setModulation(link.modulationName())
        .build();
  }

  private static ReceiverStats.Builder counts(Statistics statistics) {
    return ReceiverStats.newBuilder()
        .setFramesIn(statistics.count(Counter.FRAMES_IN))
        .setFramesOk(statistics.count(Status.OK))
        .setFramesCrcFailed(statistics.count(Status.CRC_FAILED))
        .setFramesDeadline(statistics.count(Status.DEADLINE))
        .setFramesDropped(statistics.count(Status.DROPPED))
        .setFramesNoSignal(statistics.count(Status.NO_SIGNAL))
        .setFramesRejected(statistics.count(Status.REJECTED))
        .setFramesPending(statistics.pending())
        .setFramesRescued(statistics.count(Counter.FRAMES_RESCUED))
        .setFramesRescuedByFlip(statistics.count(Counter.FRAMES_RESCUED_BY_FLIP))
        .setFramesRescuedByLevel(statistics.count(Counter.FRAMES_RESCUED_BY_LEVEL))
        .setFramesRescuedBySlip(statistics.count(Counter.FRAMES_RESCUED_BY_SLIP))
        .setFramesRescuedByList(statistics.count(Counter.FRAMES_RESCUED_BY_LIST))
        .setFramesRescuedByCarrier(statistics.count(Counter.FRAMES_RESCUED_BY_CARRIER))
        .setFramesUnlocked(statistics.count(Counter.FRAMES_UNLOCKED))
        .setFramesAtMaxOffset(statistics.count(Counter.FRAMES_AT_MAX_OFFSET))
        .setFramesStrongFailed(statistics.count(Counter.FRAMES_STRONG_FAILED))
        .setFramesComplex(statistics.count(Counter.FRAMES_COMPLEX))
        .setFramesSliced(statistics.count(Counter.FRAMES_SLICED))
        .setFramesOneSided(statistics.count(Counter.FRAMES_ONE_SIDED))
        .setFramesIdle(statistics.count(Counter.FRAMES_IDLE))
        .setFramesSkipped(statistics.count(Counter.FRAMES_SKIPPED))
        .setFramesSyncMissed(statistics.count(Counter.FRAMES_SYNC_MISSED))
        .setMalformedMessages(statistics.count(Counter.MALFORMED_MESSAGES))
        .setGaps(statistics.count(Counter.GAPS))
        .setGapValues(statistics.count(Counter.GAP_VALUES))
        .setNanValues(statistics.count(Counter.NAN_VALUES))
        .setInfiniteValues(statistics.count(Counter.INFINITE_VALUES))
        .setExtraAttempts(statistics.count(Counter.EXTRA_ATTEMPTS))
        .setWorkerErrors(statistics.count(Counter.WORKER_ERRORS));
  }

  /** The most flips in one attempt, as the messages give it: 0 is no limit. */
  public static int orderLimit(Budget budget) {
    return budget.maxOrder() == DecoderSettings.ANY_ORDER ? 0 : budget.maxOrder();
  }

  private static LinkState linkState(Statistics.Input input) {
    return switch (input) {
      case UNKNOWN -> LinkState.LINK_STATE_UNSPECIFIED;
      case WAITING -> LinkState.LINK_STATE_WAITING;
      case CONNECTED -> LinkState.LINK_STATE_CONNECTED;
      case LOST -> LinkState.LINK_STATE_LOST;
    };
  }

  /**
   * A PDU of the payload's bytes. Its dictionary has the sender's metadata, the scheme's details
   * and the frame's statistics. Where one of our keys is also the sender's, the sender's value
   * moves to that key with {@code sender_} before it.
   */
  public static byte[] pdu(FrameResult result) {
    Map<Object, Object> metadata = Pmt.withOriginalKeys(result.metadata());
    // The sender's packet_len counted soft values, and would make a PDU to Tagged Stream block tag
    // the length twice.
    keepSendersValue(metadata, "packet_len", metadata.remove("packet_len"));
    ownMetadata(result)
        .forEach((key, value) -> keepSendersValue(metadata, key, metadata.put(key, value)));
    return Pmt.pdu(metadata, result.payload());
  }

  /** The PDUs of the frames that are OK. */
  public static List<byte[]> pdus(List<FrameResult> results) {
    return results.stream()
        .filter(result -> result.status() == Status.OK)
        .map(ResultMessages::pdu)
        .toList();
  }

  private static void keepSendersValue(
      Map<Object, Object> metadata, String key, @Nullable Object sent) {
    if (sent != null) {
      metadata.putIfAbsent(SENDER_PREFIX + key, sent);
    }
  }

  private static Map<String, Object> ownMetadata(FrameResult result) {
    Map<String, Object> metadata = new LinkedHashMap<>(result.details());
    metadata.put("sequence", result.sequence());
    metadata.put("status", result.status().label());
    metadata.put("payload_bits", result.payloadBits());
    metadata.put("extra_attempts", result.extraAttempts());
    metadata.put("flips", result.flips());
    if (result.rescuedBy() != RescuedBy.NOTHING) {
      metadata.put("rescued_by", result.rescuedBy().label());
    }
    metadata.put("corrected_bits", result.correctedBits());
    metadata.put("inverted", result.inverted());
    metadata.put("latency_nanos", result.latencyNanos());
    if (!Double.isNaN(result.snrDb())) {
      metadata.put("snr_db", result.snrDb());
    }
    if (!Double.isNaN(result.carrierOffset())) {
      metadata.put("carrier_offset", result.carrierOffset());
    }
    if (result.streamOffset() >= 0) {
      metadata.put("stream_offset", new Unsigned(result.streamOffset()));
    }
    // An id or link that was taken from the sender's metadata stays there, in the sender's type.
    if (!result.id().equals(Metadata.integer(result.metadata().get(Metadata.ID)))) {
      result.id().ifPresent(id -> metadata.put(Metadata.ID, new Unsigned(id)));
    }
    result.timeNanos().ifPresent(time -> metadata.put("time_nanos", time));
    Object sentLink = result.metadata().getOrDefault(Metadata.LINK, "");
    if (!result.link().isEmpty() && !result.link().equals(sentLink.toString())) {
      metadata.put(Metadata.LINK, result.link());
    }
    return metadata;
  }
}
