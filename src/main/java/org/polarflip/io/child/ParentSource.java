package org.polarflip.io.child;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.frame.FrameIntake;
import org.polarflip.frame.Framer;
import org.polarflip.frame.SoftFrame;
import org.polarflip.io.format.MetadataJson;
import org.polarflip.io.format.pmt.MalformedException;
import org.polarflip.io.format.pmt.Pmt;
import org.polarflip.io.write.Outputs;
import org.polarflip.receiver.Counter;
import org.polarflip.receiver.FrameSource;
import org.polarflip.receiver.LinkTable;
import org.polarflip.receiver.Receiver;

/**
 * Soft values from the parent process, in messages of these kinds. Values are floats.
 *
 * <ul>
 *   <li>{@code D}: describes the frames of the next message; the floats in each, and perhaps a JSON
 *       list of their metadata, with one entry for each or one for all.
 *   <li>{@code F}, {@code C}: whole frames, of soft bits or of complex symbols.
 *   <li>{@code S}: a stream begins; the index of its first item, and a byte for whether items are
 *       complex.
 *   <li>{@code T}: the index of an item that is yet to come, and a PMT dictionary of its tag.
 *   <li>{@code V}: the stream's next values.
 *   <li>{@code M}: a mark, which {@link ParentSink} returns.
 * </ul>
 */
public final class ParentSource implements FrameSource {
  private static final LinkTable NO_WHOLE_FRAMES =
      frame -> {
        throw new BadInputException("a block sends a stream, and no whole frames");
      };

  private final ParentSocket socket;
  private final ParentSink sink;
  private final LinkTable links;
  private final Supplier<Framer> framers;
  private final Receiver receiver;
  private @Nullable Framer framer;
  private float[] values = {};
  private int frameFloats;
  private List<Map<String, Object>> metadata = List.of();
  private int valuesPerItem = 1;
  private volatile long valuesRead;
  private boolean owesGreeting;

  /**
   * Takes a new framer for each stream. The receiver is asked only how many frames it has taken in.
   */
  public ParentSource(
      ParentSocket socket,
      ParentSink sink,
      LinkTable links,
      Supplier<Framer> framers,
      Receiver receiver) {
    this.socket = socket;
    this.sink = sink;
    this.links = links;
    this.framers = framers;
    this.receiver = receiver;
  }

  /** For the Companion block, which gets PDUs and first waits to be told that all is ready. */
  public static ParentSource ofBlock(Framer framer, Receiver receiver, Outputs outputs)
      throws IOException {
    ParentSocket socket = ParentSocket.ofStandardInput();
    ParentSink sink = outputs.add(ParentSink.ofPdus(socket));
    ParentSource source = new ParentSource(socket, sink, NO_WHOLE_FRAMES, () -> framer, receiver);
    source.owesGreeting = true;
    return source;
  }

  /** The soft values that have come so far. Any thread may ask. */
  public long valuesRead() {
    return valuesRead;
  }

  @Override
  public boolean isUnused() {
    return valuesRead == 0;
  }

  @Override
  public boolean poll(FrameIntake intake) throws IOException {
    if (owesGreeting) {
      owesGreeting = false;
      intake.connected(true);
      socket.answer(new byte[0]);
    }
    switch (socket.next()) {
      case 'D' -> describe(socket.body());
      case 'F' -> frames(intake, false);
      case 'C' -> frames(intake, true);
      case 'S' -> begin(socket.body(), intake);
      case 'T' -> tag(socket.body(), intake);
      case 'V' -> {
        int count = readValues();
        framer().push(values, 0, count, intake);
      }
      case 'M' -> sink.mark(receiver.statistics().count(Counter.FRAMES_IN));
      case ParentSocket.NOTHING -> {}
      case ParentSocket.END -> {
        flush(intake);
        return false;
      }
      default ->
          throw new BadInputException(
              "the parent sent a message of an unknown kind; use a Python module and a jar of the"
                  + " same release");
    }
    return true;
  }

  private Framer framer() {
    if (framer == null) {
      framer = framers.get();
    }
    return framer;
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // Only this thread writes it.
  private int readValues() {
    FloatBuffer floats = socket.body().asFloatBuffer();
    int count = floats.remaining();
    values = count > values.length ? new float[count] : values;
    floats.get(values, 0, count);
    valuesRead += count;
    return count;
  }

  @SuppressWarnings("unchecked") // Python sends a list of dictionaries.
  private void describe(ByteBuffer body) throws IOException {
    frameFloats = body.getInt();
    metadata = List.of();
    if (body.hasRemaining()) {
      try (JsonParser json = new JsonFactory().createParser(socket.bodyAsArray())) {
        json.nextToken();
        metadata = (List<Map<String, Object>>) MetadataJson.read(json);
      }
    }
  }

  private void frames(FrameIntake intake, boolean complex) {
    FrameIntake taker = metadata.isEmpty() ? intake : refusingUnusableFrames(intake);
    for (int index = 0, count = readValues() / frameFloats; index < count; index++) {
      SoftFrame frame = new SoftFrame(values, index * frameFloats, frameFloats);
      if (!metadata.isEmpty()) {
        frame.metadata(metadata.get(index % metadata.size()));
      }
      if (complex) {
        framer().complexFrame(frame, taker);
      } else {
        taker.lend(frame);
      }
    }
  }

  /**
   * A receiver would skip a frame whose metadata it cannot use, and later results would then stand
   * in the wrong rows. This ends the run with the reason instead.
   */
  private FrameIntake refusingUnusableFrames(FrameIntake intake) {
    return new FrameIntake() {
      @Override
      public void frame(SoftFrame frame) {
        lend(frame);
      }

      @Override
      public void lend(SoftFrame frame) {
        links.linkFor(frame);
        intake.lend(frame);
      }

      @Override
      public void malformed(String kind, String reason) {
        throw new BadInputException(reason);
      }

      @Override
      public void notice(String kind, String text) {
        intake.notice(kind, text);
      }
    };
  }

  private void begin(ByteBuffer body, FrameIntake intake) {
    long firstItem = body.getLong();
    valuesPerItem = body.get() == 0 ? 1 : 2;
    framer = framers.get();
    if (valuesPerItem == 2) {
      framer.complex(intake);
    }
    framer.restart(firstItem * valuesPerItem, intake);
  }

  private void tag(ByteBuffer body, FrameIntake intake) {
    long index = body.getLong() * valuesPerItem;
    try {
      Pmt.readDictionary(socket.bodyAsArray())
          .forEach((key, value) -> framer().tag(index, key, value));
    } catch (MalformedException e) {
      intake.notice("bad-tag", "a tag was left out: " + e.reason());
    }
  }

  @Override
  public void flush(FrameIntake intake) {
    if (framer != null) {
      framer.end(intake);
    }
  }
}
