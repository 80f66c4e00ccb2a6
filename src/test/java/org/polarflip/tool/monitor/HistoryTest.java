package org.polarflip.tool.monitor;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.protobuf.ByteString;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.polarflip.proto.v1.Frame;
import org.polarflip.proto.v1.FrameBatch;
import org.polarflip.proto.v1.Status;

class HistoryTest {
  @Test
  void aWholePayloadOutlastsTheNoiseAfterIt() {
    String hex = "c0ffee".repeat(2000);
    Frame noise = Frame.newBuilder().setStatus(Status.STATUS_NO_SIGNAL).build();
    Frame good =
        Frame.newBuilder().setStatus(Status.STATUS_OK).setPayload(ByteString.fromHex(hex)).build();
    History recent = new History();
    recent.addBatch(FrameBatch.newBuilder().addFrames(noise).addFrames(good).build().toByteArray());
    for (int i = 0; i < 100; i++) {
      recent.addBatch(
          FrameBatch.newBuilder().addFrames(noise).setInstanceId("a").build().toByteArray());
    }
    assertEquals(List.of(hex), recent.payloads().stream().map(row -> row.get("payload")).toList());
    assertEquals(
        List.of("no_signal"),
        recent.frames().stream().map(row -> row.get("status")).distinct().toList());
  }

  @Test
  void aFailureOutlastsTheGoodFramesAfterIt() {
    Frame good = Frame.newBuilder().setSequence(1).setStatus(Status.STATUS_OK).build();
    Frame bad = Frame.newBuilder().setSequence(2).setStatus(Status.STATUS_CRC_FAILED).build();
    History recent = new History();
    recent.addBatch(
        FrameBatch.newBuilder().addAllFrames(List.of(good, bad, good)).build().toByteArray());
    for (int i = 0; i < 100; i++) {
      recent.addBatch(FrameBatch.newBuilder().addFrames(good).build().toByteArray());
    }
    assertEquals(List.of("2"), recent.failures().stream().map(row -> row.get("sequence")).toList());
  }

  @ParameterizedTest
  @CsvSource({
    "68690a0000, hi\\n, true",
    "4772c3bcc39f, Grüß, true",
    "61e280ae62, a\\u{202e}b, true",
    "1b5b324a, \\x1b[2J, false",
    "610062, a\\x00b, false",
    "ff41c3, \\xffA\\xc3, false",
    "0000, '', false"
  })
  void aPayloadReadsAsText(String hex, String shown, boolean plain) {
    assertEquals(new PayloadText(shown, plain), PayloadText.of(HexFormat.of().parseHex(hex)));
  }
}
