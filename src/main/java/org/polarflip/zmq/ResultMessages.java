package org.polarflip.zmq;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.polarflip.Internal;
import org.polarflip.OutputBytes;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.RescuedBy;
import org.polarflip.decode.Status;
import org.polarflip.frame.Metadata;
import org.polarflip.frame.Unsigned;
import org.polarflip.gnuradio.PduWriter;
import org.polarflip.gnuradio.Pmt;
import org.polarflip.proto.v1.LinkState;
import org.polarflip.proto.v1.ReceiverStats;
import org.polarflip.receiver.Budget;
import org.polarflip.receiver.Counter;
import org.polarflip.receiver.FrameResult;
import org.polarflip.receiver.Statistics;

/** Results and statistics as protobuf, and payloads as GNU Radio's PDUs. */
@Internal
public final class ResultMessages {
  private static final int FILE_VERSION = 1;
  private static final String SENDER_PREFIX = "sender_";

  private ResultMessages() {}

  /** A result file's part: each Frame after its length as a varint. */
  public static void delimited(List<FrameResult> results, OutputBytes out) throws IOException {
    for (int i = 0; i < results.size(); i++) {
      FrameWriter.delimited(results.get(i), FILE_VERSION, out);
    }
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
    for (long frames : statistics.attemptHistogram()) {
      stats.addAttemptHistogram(frames);
    }
    statistics.period().snrDb().ifPresent(snr -> stats.setSnrDb((float) snr));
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
        .setFramesStrongFailed(statistics.count(Counter.FRAMES_STRONG_FAILED))
        .setFramesComplex(statistics.count(Counter.FRAMES_COMPLEX))
        .setFramesSliced(statistics.count(Counter.FRAMES_SLICED))
        .setFramesOneSided(statistics.count(Counter.FRAMES_ONE_SIDED))
        .setFramesIdle(statistics.count(Counter.FRAMES_IDLE))
        .setFramesSkipped(statistics.count(Counter.FRAMES_SKIPPED))
        .setMalformedMessages(statistics.count(Counter.MALFORMED_MESSAGES))
        .setGaps(statistics.count(Counter.GAPS))
        .setGapValues(statistics.count(Counter.GAP_VALUES))
        .setNanValues(statistics.count(Counter.NAN_VALUES))
        .setInfiniteValues(statistics.count(Counter.INFINITE_VALUES))
        .setExtraAttempts(statistics.count(Counter.EXTRA_ATTEMPTS))
        .setWorkerErrors(statistics.count(Counter.WORKER_ERRORS));
  }

  /** The messages say 0 for no limit. */
  static int orderLimit(Budget budget) {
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
   * and the frame's statistics. A value of the sender's whose key is taken moves to another.
   */
  static byte[] pdu(FrameResult result) {
    Map<Object, Object> metadata = Pmt.withTrueKeys(result.metadata());
    // It counted soft values, and would make a PDU to Tagged Stream block tag the length twice.
    keepAside(metadata, "packet_len", metadata.remove("packet_len"));
    ownMetadata(result).forEach((key, value) -> keepAside(metadata, key, metadata.put(key, value)));
    return Pmt.pdu(metadata, result.payload());
  }

  /** The same bytes, with no garbage if the dictionary has only the frame's statistics. */
  static void pdu(FrameResult result, OutputBytes out) {
    if (!result.metadata().isEmpty() || !result.details().isEmpty() || !result.link().isEmpty()) {
      out.write(pdu(result));
      return;
    }
    PduWriter.begin(out);
    if (result.hasTime()) {
      PduWriter.integer(out, "time_nanos", result.timeNanosOrZero());
    }
    if (result.hasId()) {
      PduWriter.unsigned(out, Metadata.ID, result.idOrZero());
    }
    if (result.streamOffset() >= 0) {
      PduWriter.unsigned(out, "stream_offset", result.streamOffset());
    }
    if (!Double.isNaN(result.snrDb())) {
      PduWriter.real(out, "snr_db", result.snrDb());
    }
    PduWriter.integer(out, "latency_nanos", result.latencyNanos());
    PduWriter.truth(out, "inverted", result.inverted());
    PduWriter.integer(out, "corrected_bits", result.correctedBits());
    if (result.rescuedBy() != RescuedBy.NOTHING) {
      PduWriter.symbol(out, "rescued_by", result.rescuedBy().label());
    }
    PduWriter.integers(out, "flips", result.flipCount());
    for (int i = 0; i < result.flipCount(); i++) {
      out.bigEndianInt(result.flip(i));
    }
    PduWriter.integer(out, "extra_attempts", result.extraAttempts());
    PduWriter.integer(out, "payload_bits", result.payloadBits());
    PduWriter.symbol(out, "status", result.status().label());
    PduWriter.integer(out, "sequence", result.sequence());
    PduWriter.end(out, result.payload());
  }

  private static void keepAside(Map<Object, Object> metadata, String key, @Nullable Object sent) {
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
