package org.polarflip.io.zmq;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.polarflip.frame.FrameIntake;
import org.polarflip.frame.Framer;
import org.polarflip.frame.SampleType;
import org.polarflip.frame.SoftFrame;
import org.polarflip.io.format.pmt.MalformedException;
import org.polarflip.io.format.pmt.TagHeader;

/** The values in one message of a stream sink, with the header before them if there is one. */
final class StreamChunk {
  private final byte[] message;
  private final SampleType type;
  private final @Nullable TagHeader header;
  private final int start;
  private final int count;

  /** The message fills the start of its array, which is not copied. */
  StreamChunk(byte[] message, int size, @Nullable TagHeader header, SampleType type)
      throws MalformedException {
    this.message = message;
    this.type = type;
    this.header = header;
    this.start = header == null ? 0 : header.bytes();
    int bytes = size - start;
    this.count = bytes / type.bytes();
    if (bytes % (type.bytes() * sampleValues(type)) != 0) {
      throw new MalformedException(
          "%d bytes are not a whole number of %s values; if the sender's type is another, give --format"
              .formatted(bytes, type.label()));
    }
    for (TagHeader.Tag tag : tags()) {
      if (tag.item() >= count / sampleValues(type)) {
        throw new MalformedException(
            "a tag lies on item %d of a message with %d %s values; check --format"
                .formatted(tag.item(), count / sampleValues(type), type.label()));
      }
    }
  }

  private StreamChunk(StreamChunk lent) {
    message = Arrays.copyOf(lent.message, lent.start + lent.count * lent.type.bytes());
    type = lent.type;
    header = lent.header;
    start = lent.start;
    count = lent.count;
  }

  /** One that stays valid when the socket uses the message's array again. */
  StreamChunk copy() {
    return new StreamChunk(this);
  }

  /** The values in the smallest item that a sender of this type can have. */
  static int sampleValues(SampleType type) {
    return type.isComplex() ? 2 : 1;
  }

  int count() {
    return count;
  }

  /** The sender's index of the first item, or -1 without a header. */
  long offset() {
    return header == null ? -1 : header.offset();
  }

  List<TagHeader.Tag> tags() {
    return header == null ? List.of() : header.tags();
  }

  /** The index among the values of a tag's item. */
  int valueOf(TagHeader.Tag tag, int vectorLength) {
    return (int) Math.min(count - 1, (long) tag.item() * vectorLength);
  }

  /** The sender's index of the first value. It is masked, so that adding to it cannot overflow. */
  long firstValue(int vectorLength) {
    return (offset() * vectorLength) & (2 * TagHeader.MAX_OFFSET - 1);
  }

  /** Fills a blank frame with the values from an index on. */
  SoftFrame fill(SoftFrame frame, int from) {
    type.read(message, start + from * type.bytes(), frame.values(), 0, frame.length());
    return frame;
  }

  void pushTo(Framer framer, int vectorLength, FrameIntake intake) {
    for (TagHeader.Tag tag : tags()) {
      framer.tag(framer.position() + valueOf(tag, vectorLength), tag.key(), tag.value());
    }
    framer.push(type, message, start, count * type.bytes(), intake);
  }
}
