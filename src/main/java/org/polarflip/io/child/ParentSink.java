package org.polarflip.io.child;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import org.polarflip.decode.Status;
import org.polarflip.io.format.ResultFormat;
import org.polarflip.io.format.ResultMessages;
import org.polarflip.io.write.ResultStream;
import org.polarflip.receiver.FrameResult;
import org.polarflip.receiver.FrameSink;

/**
 * Gives results to the parent process. It also returns each mark that the parent has put in the
 * input, once every frame before that mark has its result: so the parent knows when it has all.
 */
public final class ParentSink implements FrameSink {
  private static final byte[] EMPTY = {};

  private final ParentSocket socket;
  private final ResultStream stream;

  /** For each mark, the frames that came before it. */
  private final Queue<Long> marks = new ArrayDeque<>();

  private long delivered;

  private ParentSink(ParentSocket socket, ResultFormat format) {
    this.socket = socket;
    OutputStream messages =
        new OutputStream() {
          @Override
          public void write(byte[] bytes, int offset, int length) throws IOException {
            if (length > 0) {
              socket.send('R', bytes, offset, length);
            }
          }

          @Override
          public void write(int value) throws IOException {
            write(new byte[] {(byte) value}, 0, 1);
          }
        };
    stream = new ResultStream(messages, "the parent process", format);
  }

  /**
   * For the Python module. A message ends in a FrameBatch. Python is slow to parse that, so what
   * most callers want comes first: the count of frames and the size of the longest payload, as
   * big-endian ints; for each frame a byte that says whether it is OK, and its payload filled up
   * with zeros; and each payload's own size, as a big-endian short.
   */
  public static ParentSink ofProtobuf(ParentSocket socket) {
    return new ParentSink(socket, ParentSink::frameBatch);
  }

  /** Each message holds the PDUs of OK frames, each after its length, highest byte first. */
  static ParentSink ofPdus(ParentSocket socket) {
    return new ParentSink(socket, ParentSink::pdus);
  }

  private static byte[] frameBatch(List<FrameResult> results) {
    int size = results.stream().mapToInt(result -> result.payload().length).max().orElse(0);
    byte[] batch = ResultMessages.batch(results);
    ByteBuffer out =
        ByteBuffer.allocate(
            2 * Integer.BYTES + results.size() * (1 + size + Short.BYTES) + batch.length);
    out.putInt(results.size()).putInt(size);
    byte[] zeros = new byte[size];
    for (FrameResult result : results) {
      boolean ok = result.status() == Status.OK;
      out.put((byte) (ok ? 1 : 0)).put(result.payload());
      out.put(zeros, 0, size - result.payload().length);
    }
    results.forEach(result -> out.putShort((short) result.payload().length));
    return out.put(batch).array();
  }

  private static byte[] pdus(List<FrameResult> results) {
    List<byte[]> pdus = ResultMessages.pdus(results);
    ByteBuffer out =
        ByteBuffer.allocate(pdus.stream().mapToInt(pdu -> Integer.BYTES + pdu.length).sum());
    pdus.forEach(pdu -> out.putInt(pdu.length).put(pdu));
    return out.array();
  }

  @Override
  public void accept(List<FrameResult> results) throws IOException {
    prepare(results).deliver();
  }

  @Override
  public Delivery prepare(List<FrameResult> results) throws IOException {
    Delivery writing = stream.prepare(results);
    int count = results.size();
    return () -> {
      writing.deliver();
      advance(count);
    };
  }

  synchronized void mark(long framesBefore) throws IOException {
    marks.add(framesBefore);
    advance(0);
  }

  private synchronized void advance(int frames) throws IOException {
    delivered += frames;
    while (!marks.isEmpty() && marks.element() <= delivered) {
      marks.remove();
      socket.send('M', EMPTY, 0, 0);
    }
  }
}
