package org.polarflip.io.zmq;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.polarflip.BadInputException;
import org.polarflip.frame.ComplexParts;
import org.polarflip.frame.Framer;
import org.polarflip.frame.SampleType;
import org.polarflip.frame.SoftFrame;
import org.polarflip.io.format.LlrBatchReader;
import org.polarflip.io.format.LlrBatchWriter;
import org.polarflip.io.format.pmt.Pmt;
import org.polarflip.io.zmq.InputSettings.Form;
import org.polarflip.io.zmq.InputSettings.Sender;
import org.polarflip.io.zmq.config.Endpoint;
import org.polarflip.proto.v1.LlrBatch;
import org.polarflip.proto.v1.LlrFrame;
import org.polarflip.proto.v1.Value;
import org.polarflip.testing.Collector;
import org.polarflip.testing.TestData;

/** In these streams each value is its own index, so that a frame shows where it was cut. */
class MessageReaderTest {
  private static final int N = 32;

  private final Collector out = new Collector();
  private MessageReader reader = reader(Form.AUTO, null, false, Framer.backToBack(N));
  private Object connection = new Object();

  private static MessageReader reader(Form form, String key, boolean shared, Framer framer) {
    return new MessageReader(
        new InputSettings(
            Endpoint.anyLoopbackPort(), false, Sender.AUTO, form, null, key, 0, shared),
        framer);
  }

  private void send(byte[]... parts) {
    LentMessages.read(reader, List.of(parts), connection, out);
  }

  private static byte[] text(String text) {
    return text.getBytes(StandardCharsets.UTF_8);
  }

  private static byte[] plain(int from, int count) {
    byte[] message = tagged(0, from, count);
    return Arrays.copyOfRange(message, 19, message.length);
  }

  private static byte[] tagged(long offset, int from, int count) {
    ByteBuffer message = ByteBuffer.allocate(19 + 4 * count).order(ByteOrder.LITTLE_ENDIAN);
    message.putShort((short) 0x5FF0).put((byte) 1).putLong(offset).putLong(0);
    for (int i = 0; i < count; i++) {
      message.putFloat(from + i);
    }
    return message.array();
  }

  private void assertFramesFrom(Integer... firstValues) {
    assertEquals(
        List.of(firstValues),
        out.frames.stream().map(frame -> (int) Collector.values(frame)[0]).toList());
    for (SoftFrame frame : out.frames) {
      assertEquals(N - 1, Collector.values(frame)[N - 1] - Collector.values(frame)[0]);
    }
  }

  @Test
  void aLateSubscriberAndAJumpAreAlignedByTheOffset() {
    send(tagged(1000, 1000, 70));
    send(tagged(1070, 1070, 30));
    send(tagged(1200, 1200, 50));
    assertFramesFrom(1024, 1056, 1216);
    assertEquals(List.of(1024L, 1056L, 1216L), out.offsets());
    assertEquals(List.of(100L), out.gaps);
    assertEquals("the input is a stream with tags, read as f32", out.notices.get("form-TAGGED"));
  }

  /** Symbols whose real part is their index, and a tag on the fourth. */
  private static byte[] taggedSymbols(int from, int count) {
    ByteBuffer message = ByteBuffer.allocate(33 + 8 * count).order(ByteOrder.LITTLE_ENDIAN);
    message.putShort((short) 0x5FF0).put((byte) 1).putLong(from).putLong(1).putLong(from + 3);
    message.put(new byte[] {2, 0, 1, 'k', 0, 1});
    for (int i = 0; i < count; i++) {
      message.putFloat(from + i).putFloat(-1);
    }
    return message.array();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void offsetsOfAComplexStreamCountSymbols(boolean byFormat) {
    Framer framer = Framer.atTag(N, "k", 0);
    SampleType format = byFormat ? SampleType.CF32 : null;
    reader =
        new MessageReader(
            new InputSettings(
                Endpoint.anyLoopbackPort(), false, Sender.AUTO, Form.AUTO, format, null, 0, false),
            byFormat ? framer.assuming(ComplexParts.REAL) : framer.reading(ComplexParts.REAL));
    send(taggedSymbols(1000, 21));
    send(taggedSymbols(1021, 40));
    send(taggedSymbols(1100, 35));
    assertFramesFrom(1003, 1024, 1103);
    assertEquals(List.of(1003L, 1024L, 1103L), out.offsets());
    assertEquals(List.of(39L), out.gaps);
  }

  @Test
  void aComplexPduNeedsNoFlag() {
    reader = reader(Form.AUTO, null, false, Framer.backToBack(2).assuming(ComplexParts.REAL));
    // pmt.cons(pmt.PMT_NIL, pmt.init_c32vector(2, [1 + 2j, -1 + 2j]))
    byte[] pdu = HexFormat.of().parseHex("07060a0a0000000201003f80000040000000bf80000040000000");
    send(pdu);
    assertArrayEquals(new float[] {1, -1}, Collector.values(out.frames.get(0)));
    assertArrayEquals(pdu, Pmt.complexPdu(Map.of(), new float[] {1, 2, -1, 2}));
  }

  @Test
  void aSingleFirstMessageDoesNotWaitForEver() {
    send(tagged(64, 64, 64));
    reader.idle(out);
    assertFramesFrom(64, 96);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aSenderThatRestartsLosesOnlyItsUnfinishedFrame(boolean newConnection) {
    send(tagged(0, 0, 40));
    send(tagged(40, 40, 40));
    connection = newConnection ? new Object() : connection;
    send(tagged(0, 0, 40));
    assertFramesFrom(0, 32, 0);
    assertEquals(List.of(0L), out.gaps);
  }

  @Test
  void aPlainStreamStartsAnewWithEachConnection() {
    send(plain(0, 40));
    connection = new Object();
    send(plain(100, 40));
    assertFramesFrom(0, 100);
    assertEquals(List.of(0L), out.gaps);
  }

  @Test
  void offsetsThatAreAlwaysZeroAreNoRestarts() {
    for (int from = 0; from < 100; from += 20) {
      send(tagged(0, from, 20));
    }
    assertFramesFrom(0, 32, 64);
    assertEquals(List.of(), out.gaps);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 8, N})
  void theVectorLengthIsFoundFromTheOffsets(int vectorLength) {
    for (int from : new int[] {96, 160, 224, 352}) {
      send(tagged(from / vectorLength, from, 64));
    }
    assertFramesFrom(96, 128, 160, 192, 224, 256, 352, 384);
    assertEquals(352L, out.offsets().get(6));
    assertEquals(List.of(64L), out.gaps);
  }

  @Test
  void tagsOnVectorsMarkFramesFromTheFirstMessageOn() {
    reader = reader(Form.AUTO, null, false, Framer.atTag(256, "packet_len", 0));
    TestData.messages(TestData.capture("f32-vlen256-tagged.zmq")).stream()
        .skip(1)
        .forEach(parts -> LentMessages.read(reader, parts, connection, out));
    assertEquals(23 * 256L, out.offsets().get(out.frames.size() - 1));
    assertEquals(24 - out.offsets().get(0) / 256, out.frames.size());
  }

  @Test
  void unreadableMessagesAreCountedAndLeaveTheStreamAsItWas() {
    send(plain(0, 40));
    send(text("garbage"));
    send(text("other"), plain(500, 4));
    send(text("a"), text("b"), text("c"));
    send(LlrBatchWriter.topic(), text("not protobuf"));
    send(plain(40, 24));
    assertFramesFrom(0, 32);
    assertEquals(4, out.malformed.size());
    assertEquals(List.of(), out.gaps);
  }

  @Test
  void aStrayFirstMessageDoesNotShutOutTheStream() {
    send(text("junk"), text("junk"));
    send(plain(0, 32));
    assertFramesFrom(0);
  }

  @Test
  void plainValuesThatStartLikeAHeaderStayValues() {
    send(plain(0, 32));
    byte[] unlucky = plain(32, 32);
    System.arraycopy(HexFormat.of().parseHex("f05f01"), 0, unlucky, 0, 3);
    send(unlucky);
    assertEquals(List.of(0L, 32L), out.offsets());
  }

  @Test
  void bytesAmongPdusAreMalformedUntilANewSenderKeepsSendingThem() {
    send(Pmt.pdu(Map.of(), new float[N]));
    out.frames.clear();
    for (int i = 0; i < 5; i++) {
      send(plain(0, 32));
    }
    connection = new Object();
    for (int from = 0; from < 128; from += 32) {
      send(plain(from, 32));
    }
    assertFramesFrom(64, 96);
    assertEquals(7, out.malformed.size());
  }

  @Test
  void aKeyIsMatchedWholeAndNotAsAPrefix() {
    reader = reader(Form.AUTO, "llr1", false, Framer.backToBack(N));
    send(text("llr10"), plain(500, 40));
    send(text("llr1"), plain(0, 40));
    assertFramesFrom(0);
    assertEquals(List.of(), out.malformed);
  }

  @Test
  void aPinnedFormNamesThePassTagsSettingOnAMismatch() {
    reader = reader(Form.TAGGED, null, false, Framer.backToBack(N));
    send(plain(0, 32));
    reader = reader(Form.STREAM, null, false, Framer.backToBack(N));
    send(tagged(0, 0, 32));
    assertEquals(2, out.malformed.size());
    out.malformed.forEach(reason -> assertTrue(reason.contains("Pass Tags"), reason));
  }

  @Test
  void aPduOfAnyLengthNamesItsLink() {
    send(Pmt.pdu(Map.of("link", "uplink", "pdu_num", 7), new float[108]));
    SoftFrame frame = out.frames.get(0);
    assertEquals(
        List.of(108, "uplink", 7L),
        List.of(frame.length(), frame.link(), frame.id().orElseThrow()));
  }

  @Test
  void llrBatchAgreesWithTheGeneratedClassesBothWays() throws InvalidProtocolBufferException {
    LlrBatch batch =
        LlrBatch.newBuilder()
            .addFrames(LlrFrame.newBuilder().addSoftBits(9))
            .addFrames(
                LlrFrame.newBuilder()
                    .setId(-1)
                    .setTimeNanos(-5)
                    .setLink("uplink")
                    .addAllSoftBits(List.of(1f, -2.5f, Float.NaN))
                    .putMetadata("K", Value.newBuilder().setIntValue(39).build()))
            .build();
    send(LlrBatchWriter.topic(), batch.toByteArray());
    SoftFrame frame = out.frames.get(1);
    assertArrayEquals(new float[] {1, -2.5f, Float.NaN}, Collector.values(frame));
    assertEquals(Map.of("K", 39L), frame.metadata());
    assertEquals(batch, LlrBatch.parseFrom(LlrBatchWriter.write(out.frames)));
  }

  @Test
  void softBitsNeedNotBePackedAndUnknownFieldsAreSkipped() {
    send(
        LlrBatchWriter.topic(), HexFormat.of().parseHex("7801" + "0a0d1d0000803f78011a04000000c0"));
    assertArrayEquals(new float[] {1, -2}, Collector.values(out.frames.get(0)));
  }

  @Test
  void theFieldsBetweenSplitSoftBitsAreKept() throws InvalidProtocolBufferException {
    // Protobuf reads messages that are put end to end as one.
    ByteString split =
        LlrFrame.newBuilder()
            .addSoftBits(1)
            .build()
            .toByteString()
            .concat(
                LlrFrame.newBuilder()
                    .setId(7)
                    .setTimeNanos(9)
                    .addSoftBits(2)
                    .addSoftBits(3)
                    .build()
                    .toByteString())
            .concat(LlrFrame.newBuilder().setLink("up").addSoftBits(4).build().toByteString());
    ByteString head = ByteString.copyFrom(new byte[] {0x0a, (byte) split.size()});
    byte[] batch = head.concat(split).concat(head).concat(split).toByteArray();
    send(LlrBatchWriter.topic(), batch);
    assertArrayEquals(new float[] {1, 2, 3, 4}, Collector.values(out.frames.get(1)));
    assertEquals(LlrBatch.parseFrom(batch), LlrBatch.parseFrom(LlrBatchWriter.write(out.frames)));
  }

  @Test
  void anLlrBatchPastALimitIsRefusedWhole() {
    Value blob = Value.newBuilder().setStringValue("x".repeat(1 << 20)).build();
    Value deep = Value.getDefaultInstance();
    for (int i = 0; i < 40; i++) {
      Value.Builder outer = Value.newBuilder();
      outer.getMapValueBuilder().putValues("in", deep);
      deep = outer.build();
    }
    for (Value value : List.of(blob, deep)) {
      LlrFrame frame = LlrFrame.newBuilder().putMetadata("x", value).build();
      send(LlrBatchWriter.topic(), LlrBatch.newBuilder().addFrames(frame).build().toByteArray());
    }
    send(
        LlrBatchWriter.topic(),
        HexFormat.of().parseHex("0a00".repeat(LlrBatchReader.MAX_FRAMES + 1)));
    send(LlrBatchWriter.topic(), HexFormat.of().parseHex("0a00" + "0affffffff07"));
    assertEquals(4, out.malformed.size());
    assertEquals(List.of(), out.frames);
  }

  @Test
  void aSharedStreamKeepsTheSendersOffsetsAndHasNoGaps() {
    reader = reader(Form.AUTO, null, true, Framer.backToBack(N));
    send(tagged(3, 96, 64));
    send(tagged(9, 288, 32));
    assertFramesFrom(96, 128, 288);
    assertEquals(List.of(96L, 128L, 288L), out.offsets());
    assertEquals(List.of(), out.gaps);
  }

  @Test
  void aStreamWithoutWholeFramesCannotBeShared() {
    reader = reader(Form.AUTO, null, true, Framer.backToBack(N));
    send(plain(0, 50));
    assertEquals(List.of(), out.frames);
    assertTrue(out.malformed.get(0).contains("50 values is not whole frames of 32"));
    assertThrows(
        BadInputException.class, () -> reader(Form.AUTO, null, true, Framer.atTag(N, "sync", 0)));
  }
}
