package org.polarflip.io.format;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.polarflip.proto.v1.Frame;
import org.polarflip.proto.v1.FrameBatch;
import org.polarflip.proto.v1.FrameStats;
import org.polarflip.receiver.FrameResult;
import org.polarflip.testing.VariedResults;

/** Results of every kind, read back from protobuf. */
class ResultMessagesTest {
  @Test
  void aFileAndJoinedBatchesHoldTheSameFramesWithTheirValues() throws IOException {
    List<FrameResult> results = VariedResults.list();
    InputStream file = new ByteArrayInputStream(ResultMessages.delimited(results));
    ByteArrayOutputStream joined = new ByteArrayOutputStream();
    results.forEach(result -> joined.writeBytes(ResultMessages.batch(List.of(result))));
    FrameBatch batch = FrameBatch.parseFrom(joined.toByteArray());
    for (FrameResult result : results) {
      Frame frame = batch.getFrames((int) result.sequence());
      assertEquals(frame.toBuilder().setFileVersion(1).build(), Frame.parseDelimitedFrom(file));
      assertEquals("STATUS_" + result.status().name(), frame.getStatus().name());
      assertArrayEquals(result.payload(), frame.getPayload().toByteArray());
      assertEquals(result.link(), frame.getLink());
      assertEquals(result.id().isPresent(), frame.hasId());
      assertEquals(result.timeNanos().isPresent(), frame.hasTimeNanos());
      assertEquals(result.metadata(), ProtobufValues.fromProto(frame.getMetadataMap()));
      assertEquals(result.details(), ProtobufValues.fromProto(frame.getDetailsMap()));
      FrameStats stats = frame.getStats();
      assertEquals(Arrays.stream(result.flips()).boxed().toList(), stats.getFlipsList());
      assertEquals((float) result.snrDb(), stats.hasSnrDb() ? stats.getSnrDb() : Float.NaN);
      assertEquals(result.streamOffset() >= 0, stats.hasStreamOffset());
    }
    assertEquals(-1, file.read());
  }
}
