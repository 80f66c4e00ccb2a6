package org.polarflip.io.zmq;

import com.google.protobuf.InvalidProtocolBufferException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.polarflip.frame.Framer;
import org.polarflip.frame.SampleType;
import org.polarflip.frame.SoftFrame;
import org.polarflip.io.format.LlrBatchWriter;
import org.polarflip.io.format.ProtobufValues;
import org.polarflip.io.format.pmt.MalformedException;
import org.polarflip.io.format.pmt.Pmt;
import org.polarflip.io.zmq.InputSettings.Form;
import org.polarflip.io.zmq.InputSettings.Sender;
import org.polarflip.io.zmq.config.Endpoint;
import org.polarflip.proto.v1.LlrBatch;
import org.polarflip.proto.v1.LlrFrame;
import org.polarflip.testing.Collector;

/**
 * Jazzer's target. An input is a byte of settings and then messages, each a byte of kind, a byte of
 * length and the body. No input may throw, or keep the good frame after it from coming out.
 */
public final class InputFuzzer {
  static final int LENGTH = 8;
  static final int PLAIN = 0;
  static final int LLR = 1;

  private static final int KEYED = 2;
  private static final int NEW_CONNECTION = 4;
  private static final int IDLE = 8;

  private InputFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) throws MalformedException {
    if (input.length == 0) {
      return;
    }
    MessageReader reader = reader(input[0]);
    Collector out = new Collector();
    Object connection = new Object();
    for (int at = 1; at + 2 <= input.length; ) {
      int kind = input[at];
      int end = Math.min(input.length, at + 2 + Byte.toUnsignedInt(input[at + 1]));
      byte[] body = Arrays.copyOfRange(input, at + 2, end);
      at = end;
      List<byte[]> parts = new ArrayList<>(List.of(body));
      if ((kind & (LLR | KEYED)) != 0) {
        parts.add(0, (kind & LLR) != 0 ? LlrBatchWriter.topic() : new byte[] {(byte) (kind >> 6)});
      }
      connection = (kind & NEW_CONNECTION) != 0 ? new Object() : connection;
      LentMessages.read(reader, parts, connection, out);
      if ((kind & IDLE) != 0) {
        reader.idle(out);
      }
      checkPmt(body);
      checkLlrBatch(body);
    }
    SoftFrame good = new SoftFrame(new float[LENGTH]).id(42);
    LentMessages.read(
        reader,
        List.of(LlrBatchWriter.topic(), LlrBatchWriter.write(List.of(good))),
        connection,
        out);
    require(out.frames.get(out.frames.size() - 1).id().equals(good.id()), "the next frame is lost");
    out.frames.forEach(frame -> ProtobufValues.toProto(frame.metadata()));
  }

  private static MessageReader reader(int choice) {
    boolean shared = (choice & 3) == 3;
    Framer framer = (choice & 3) == 1 ? Framer.atTag(LENGTH, "k", 1) : Framer.backToBack(LENGTH);
    SampleType type = (choice & 4) != 0 ? SampleType.I8 : null;
    return new MessageReader(
        new InputSettings(
            Endpoint.anyLoopbackPort(), false, Sender.AUTO, Form.AUTO, type, null, 0, shared),
        framer);
  }

  /** Whatever is read can be written, and read again. */
  private static void checkPmt(byte[] body) throws MalformedException {
    Object value;
    try {
      value = Pmt.read(ByteBuffer.wrap(body));
    } catch (MalformedException e) {
      return;
    }
    byte[] written = Pmt.write(value);
    require(Arrays.equals(written, Pmt.write(Pmt.readWhole(written))), "the value changes");
  }

  /** Whatever the bulk reader takes, the generated classes take too, with the same soft bits. */
  private static void checkLlrBatch(byte[] body) {
    List<SoftFrame> frames;
    try {
      frames = LentMessages.llrFrames(body);
    } catch (MalformedException e) {
      return;
    }
    try {
      require(
          softBits(LlrBatch.parseFrom(body))
              .equals(softBits(LlrBatch.parseFrom(LlrBatchWriter.write(frames)))),
          "the soft bits differ");
      List<LlrFrame> generated = LlrBatch.parseFrom(body).getFramesList();
      for (int i = 0; i < generated.size(); i++) {
        LlrFrame expected = generated.get(i);
        SoftFrame frame = frames.get(i);
        require(
            expected.getMetadataCount() > 0
                || (expected.hasId() == frame.id().isPresent()
                    && expected.getId() == frame.id().orElse(0)
                    && expected.hasTimeNanos() == frame.timeNanos().isPresent()
                    && expected.getTimeNanos() == frame.timeNanos().orElse(0)
                    && expected.getLink().equals(frame.link())),
            "id, time or link differs");
      }
    } catch (InvalidProtocolBufferException e) {
      throw new AssertionError("took what protobuf refuses", e);
    }
  }

  private static List<List<Float>> softBits(LlrBatch batch) {
    return batch.getFramesList().stream().map(LlrFrame::getSoftBitsList).toList();
  }

  private static void require(boolean condition, String otherwise) {
    if (!condition) {
      throw new AssertionError(otherwise);
    }
  }
}
