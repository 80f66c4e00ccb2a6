package org.polarflip.io.zmq;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.polarflip.frame.FrameIntake;
import org.polarflip.frame.FrameScratch;
import org.polarflip.frame.SoftFrame;
import org.polarflip.io.format.LlrBatchReader;
import org.polarflip.io.format.pmt.MalformedException;
import org.polarflip.testing.Collector;

/** Hands messages over as a socket does: in an array that is too long, and overwritten after. */
final class LentMessages {
  private static final byte JUNK = 0x7B;
  private static final int EXTRA_BYTES = 24;

  private LentMessages() {}

  static void read(MessageReader reader, List<byte[]> parts, Object from, FrameIntake intake) {
    List<byte[]> lent = new ArrayList<>(parts);
    byte[] body = parts.isEmpty() ? new byte[0] : parts.get(parts.size() - 1);
    byte[] array = padded(body);
    if (!parts.isEmpty()) {
      lent.set(parts.size() - 1, array);
    }
    reader.read(lent, body.length, from, intake);
    Arrays.fill(array, JUNK);
  }

  static List<SoftFrame> llrFrames(byte[] batch) throws MalformedException {
    Collector out = new Collector();
    new LlrBatchReader(padded(batch), batch.length).forEach(new FrameScratch(), out::lend);
    return out.frames;
  }

  private static byte[] padded(byte[] body) {
    byte[] array = Arrays.copyOf(body, body.length + EXTRA_BYTES);
    Arrays.fill(array, body.length, array.length, JUNK);
    return array;
  }
}
