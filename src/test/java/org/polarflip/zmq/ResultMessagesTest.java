package org.polarflip.zmq;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import com.google.protobuf.ByteString;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.polarflip.OutputBytes;
import org.polarflip.decode.RescuedBy;
import org.polarflip.proto.v1.Frame;
import org.polarflip.proto.v1.FrameBatch;
import org.polarflip.proto.v1.FrameStats;
import org.polarflip.receiver.FrameResult;
import org.polarflip.testing.Formatted;
import org.polarflip.testing.VariedResults;

/** The writers that make no garbage, against the generated classes and the general PMT writer. */
class ResultMessagesTest {
  @Test
  void everyWriterGivesItsTwinsBytes() throws IOException {
    List<FrameResult> results = VariedResults.list();
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    FrameBatch.Builder batch = FrameBatch.newBuilder();
    OutputBytes joined = new OutputBytes();
    OutputBytes pdu = new OutputBytes();
    for (FrameResult result : results) {
      frame(result).setFileVersion(1).build().writeDelimitedTo(file);
      batch.addFrames(frame(result));
      FrameWriter.batchOf(result, joined);
      pdu.clear();
      ResultMessages.pdu(result, pdu);
      assertArrayEquals(ResultMessages.pdu(result), pdu.toByteArray());
    }
    assertArrayEquals(file.toByteArray(), Formatted.bytes(ResultMessages::delimited, results));
    assertArrayEquals(batch.build().toByteArray(), joined.toByteArray());
  }

  private static Frame.Builder frame(FrameResult result) {
    Frame.Builder frame =
        Frame.newBuilder()
            .setSequence(result.sequence())
            .setStatus(org.polarflip.proto.v1.Status.valueOf("STATUS_" + result.status().name()))
            .setPayload(ByteString.copyFrom(result.payload()))
            .setPayloadBits(result.payloadBits())
            .setStats(frameStats(result))
            .setLink(result.link());
    result.id().ifPresent(frame::setId);
    result.timeNanos().ifPresent(frame::setTimeNanos);
    if (!result.metadata().isEmpty()) {
      frame.putAllMetadata(Values.toProto(result.metadata()));
    }
    if (!result.details().isEmpty()) {
      frame.putAllDetails(Values.toProto(result.details()));
    }
    return frame;
  }

  private static FrameStats frameStats(FrameResult result) {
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
    if (result.streamOffset() >= 0) {
      stats.setStreamOffset(result.streamOffset());
    }
    return stats.build();
  }
}
