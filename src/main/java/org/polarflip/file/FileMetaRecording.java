package org.polarflip.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.frame.FrameIntake;
import org.polarflip.frame.Framer;
import org.polarflip.frame.SampleType;
import org.polarflip.frame.Unsigned;
import org.polarflip.gnuradio.MalformedException;
import org.polarflip.gnuradio.Pmt;

/** What GNU Radio's File Meta Sink writes: segments of a header, extras and data. */
final class FileMetaRecording implements Recording {
  private static final int HEADER_BYTES = 149;
  private static final int MAX_EXTRA_BYTES = 1 << 22;

  private record Segment(Map<String, Object> header, Map<String, Object> extras) {
    long number(String key) {
      return FileMetaRecording.number(header.get(key));
    }

    double rate() {
      return header.get("rx_rate") instanceof Double rate ? rate : 0;
    }

    double seconds() {
      return header.get("rx_time") instanceof List<?> time
              && time.size() == 2
              && time.get(1) instanceof Double fraction
          ? FileMetaRecording.number(time.get(0)) + fraction
          : 0;
    }
  }

  private final String name;
  private final InputStream headers;
  private final InputStream data;
  private final SampleType type;
  private final RawRecording values;
  private final Set<String> tagKeys = new HashSet<>();
  private Segment segment;
  private @Nullable Segment previous;
  private boolean begun;
  private long bytesLeft;

  /**
   * Reads the first header.
   *
   * @param headers the same stream as the data, unless the headers are detached
   * @param format decides only whether bytes are signed
   */
  FileMetaRecording(String name, InputStream headers, InputStream data, @Nullable SampleType format)
      throws IOException {
    this.name = name;
    this.headers = headers;
    this.data = data;
    Segment first = readSegment();
    if (first == null) {
      throw RecordingErrors.damaged(name, "its first File Meta header is cut short");
    }
    segment = first;
    type = type(first, format);
    values = new RawRecording(data, type);
  }

  /** Whether a file begins with a dictionary that has the sink's keys. */
  static boolean recognises(byte[] head) {
    String text = new String(head, 0, Math.min(head.length, HEADER_BYTES), ISO_8859_1);
    return (text.startsWith("\11\7\2") || text.startsWith("\7\7\2")) && text.contains("\0\4strt");
  }

  private static long number(@Nullable Object value) {
    return value instanceof Unsigned unsigned ? unsigned.bits() : value instanceof Long n ? n : -1;
  }

  private @Nullable Segment readSegment() throws IOException {
    byte[] bytes = headers.readNBytes(HEADER_BYTES);
    if (bytes.length < HEADER_BYTES) {
      return null;
    }
    try {
      Map<String, Object> header = Pmt.readDictionary(ByteBuffer.wrap(bytes));
      long extraBytes = number(header.get("strt")) - HEADER_BYTES;
      if (extraBytes < 0 || extraBytes > MAX_EXTRA_BYTES || number(header.get("bytes")) < 0) {
        throw RecordingErrors.damaged(name, "a File Meta header gives impossible lengths");
      }
      if (number(header.get("version")) != 0) {
        throw new BadInputException(
            name + " has a File Meta version other than 0; save it with a plain File Sink");
      }
      byte[] extras = headers.readNBytes((int) extraBytes);
      return extras.length < extraBytes
          ? null
          : new Segment(
              header, extraBytes == 0 ? Map.of() : Pmt.readDictionary(ByteBuffer.wrap(extras)));
    } catch (MalformedException e) {
      throw RecordingErrors.damaged(name, "a File Meta header is unreadable: " + e.getMessage());
    }
  }

  private SampleType type(Segment first, @Nullable SampleType format) {
    if (Objects.equals(first.header().get("cplx"), true)) {
      throw RecordingErrors.complex(name, "its File Meta header says so");
    }
    return switch ((int) first.number("type")) {
      case 0 -> format == SampleType.U8 ? SampleType.U8 : SampleType.I8;
      case 1 -> SampleType.I16;
      case 2 -> SampleType.I32;
      case 5 -> SampleType.F32;
      case 6 -> SampleType.F64;
      default ->
          throw new BadInputException(
              "%s has File Meta type %d; record bytes, shorts, ints, floats or doubles"
                  .formatted(name, first.number("type")));
    };
  }

  @Override
  public boolean read(Framer framer, FrameIntake intake) throws IOException {
    if (!begun) {
      begin(framer, intake);
    }
    if (bytesLeft > 0) {
      int count = values.copy(bytesLeft, framer, intake);
      if (count < 0 && segment.number("bytes") > 0) {
        intake.notice(
            "short:" + name, "%s ends %d bytes before its header says".formatted(name, bytesLeft));
      }
      bytesLeft -= count;
      return count >= 0;
    }
    Segment next = readSegment();
    if (next == null) {
      return readUndescribed(intake);
    }
    previous = segment;
    segment = next;
    begun = false;
    return true;
  }

  /** Detached headers reach the disk later than the data does. */
  private boolean readUndescribed(FrameIntake intake) throws IOException {
    if (peek(data).length == 0) {
      return false;
    }
    readToEnd(intake);
    segment = new Segment(Map.of("rx_rate", sampleRate()), Map.of());
    return true;
  }

  private void readToEnd(FrameIntake intake) {
    intake.notice(
        "unclosed:" + name,
        name
            + " has data that no header counts, as when the sink was not closed; reading to its end");
    bytesLeft = Long.MAX_VALUE;
  }

  private void begin(Framer framer, FrameIntake intake) throws IOException {
    begun = true;
    bytesLeft = segment.number("bytes");
    if (bytesLeft == 0 && !recognises(peek(headers)) && peek(data).length > 0) {
      readToEnd(intake);
    }
    Segment before = previous;
    if (segment.seconds() != 0 && (before == null || timeJumps(before))) {
      framer.tag(framer.position(), "rx_time", segment.header().getOrDefault("rx_time", 0L));
    }
    if (before == null || before.rate() != segment.rate()) {
      framer.tag(framer.position(), "rx_rate", segment.rate());
    }
    for (String key : newTags(before)) {
      framer.tag(framer.position(), key, segment.extras().getOrDefault(key, 0L));
    }
  }

  /** The sink itself either keeps the time or advances it by the segment; all else is a tag. */
  private boolean timeJumps(Segment before) {
    double step = segment.seconds() - before.seconds();
    double items = (double) before.number("bytes") / before.number("size");
    return step != 0 && Math.abs(step - items / before.rate()) > 1e-6;
  }

  /** A tag stays in all later extras, so its repeat shows only as a split that keeps the time. */
  private List<String> newTags(@Nullable Segment before) {
    Map<String, Object> extras = segment.extras();
    if (before == null) {
      return List.copyOf(extras.keySet());
    }
    List<String> changed =
        extras.keySet().stream()
            .filter(key -> !Objects.deepEquals(extras.get(key), before.extras().get(key)))
            .toList();
    tagKeys.addAll(changed);
    tagKeys.retainAll(extras.keySet());
    if (!changed.isEmpty() || segment.seconds() != before.seconds()) {
      return changed;
    }
    return extras.keySet().stream().filter(k -> tagKeys.isEmpty() || tagKeys.contains(k)).toList();
  }

  private static byte[] peek(InputStream in) throws IOException {
    in.mark(HEADER_BYTES);
    byte[] head = in.readNBytes(HEADER_BYTES);
    in.reset();
    return head;
  }

  @Override
  public double sampleRate() {
    return segment.rate() * Math.max(1, segment.number("size") / type.bytes());
  }

  @Override
  public void close() throws IOException {
    headers.close();
  }
}
