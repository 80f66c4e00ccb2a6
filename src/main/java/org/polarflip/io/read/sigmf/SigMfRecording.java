package org.polarflip.io.read.sigmf;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.frame.FrameIntake;
import org.polarflip.frame.FrameScratch;
import org.polarflip.frame.Framer;
import org.polarflip.frame.Metadata;
import org.polarflip.frame.Nil;
import org.polarflip.frame.SampleType;
import org.polarflip.frame.SoftFrame;
import org.polarflip.frame.Unsigned;
import org.polarflip.io.format.SigMf;
import org.polarflip.io.read.ForwardingIntake;
import org.polarflip.io.read.RawRecording;
import org.polarflip.io.read.Recording;
import org.polarflip.io.read.RecordingErrors;
import org.polarflip.io.read.sigmf.SigMfSegments.Segment;
import org.polarflip.util.TextFiles;

/**
 * SigMF data with its captures and annotations, each applied when the data reaches it. A label
 * becomes a tag; what PolarFlip's recorder wrote becomes the call that it stands for.
 */
public final class SigMfRecording implements Recording {
  private static final int MAX_FRAME_VALUES = 1 << 22;

  /** The most annotations and stretches of data in one read, so that a stop is noticed soon. */
  private static final int STEPS_PER_READ = 1024;

  /** Finds the size of the decompressed data, or -1. It may have to read all of it. */
  public interface Size {
    long measure() throws IOException;
  }

  private final SigMfMeta meta;
  private final String name;
  private final InputStream data;
  private final Size size;
  private final SampleType type;

  /** SigMF counts samples, and a complex one is two values. */
  private final int sampleValues;

  private final RawRecording values;
  private final SigMfSegments captures;
  private final SigMfSegments annotations;
  private final FrameScratch scratch = new FrameScratch();
  private byte[] frameBytes = {};
  private Map<String, Object> changedSettings = Map.of();
  private boolean opened;
  private boolean indexed;
  private long indexOrigin;
  private long valueBytes;
  private long bytesLeft = Long.MAX_VALUE;

  public SigMfRecording(SigMfMeta meta, InputStream bytes, Size size) {
    this.meta = meta;
    this.size = size;
    data = meta.checksum().isEmpty() ? bytes : new DigestInputStream(bytes, sha512());
    name = meta.file().toString();
    type = meta.type();
    sampleValues = type.isComplex() ? 2 : 1;
    values = new RawRecording(data, type);
    captures = new SigMfSegments(meta, "captures");
    annotations = new SigMfSegments(meta, "annotations");
  }

  /**
   * A reader for a part that was never finished. It only warns, so that the other parts of its
   * series still replay.
   */
  public static Recording abandoned(SigMfMeta meta) {
    return (framer, intake) -> {
      intake.notice(
          "abandoned",
          "warning: %s is unfinished and has no data, as after a full disk or a crash; it is left out"
              .formatted(meta.file()));
      return false;
    };
  }

  private static MessageDigest sha512() {
    try {
      return MessageDigest.getInstance("SHA-512");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public boolean read(Framer framer, FrameIntake intake) throws IOException {
    if (!opened) {
      open(intake);
    }
    FrameIntake marking =
        new ForwardingIntake(intake) {
          @Override
          public void lend(SoftFrame frame) {
            super.lend(frame.changedSettings(changedSettings));
          }
        };
    long end = valueBytes + (long) RawRecording.CHUNK_VALUES * type.bytes();
    for (int step = 0; step < STEPS_PER_READ && valueBytes < end; step++) {
      if (!step(framer, marking)) {
        finish(intake);
        return false;
      }
    }
    return true;
  }

  private void open(FrameIntake intake) throws IOException {
    opened = true;
    List<String> needed = meta.unknownRequiredExtensions();
    if (!needed.isEmpty()) {
      warn(
          intake,
          "extension",
          "requires the extension %s, which PolarFlip does not know; the data is read as plain %s"
              .formatted(TextFiles.quoted(String.join(", ", needed)), type.label()));
    }
    if (meta.trailingBytes() > 0) {
      long bytes = size.measure();
      if (bytes < 0) {
        warn(intake, "trailing", "has trailing bytes, but its data has no known end; all is read");
      } else {
        bytesLeft = bytes - meta.trailingBytes();
      }
    }
    captures.advance(intake);
    annotations.advance(intake);
  }

  private void finish(FrameIntake intake) throws IOException {
    if (captures.due() != null || annotations.due() != null) {
      warn(intake, "short", "describes values past the end of its data, which may be cut short");
    }
    if (data instanceof DigestInputStream digested) {
      data.transferTo(OutputStream.nullOutputStream());
      String found = HexFormat.of().formatHex(digested.getMessageDigest().digest());
      if (!found.equalsIgnoreCase(meta.checksum())) {
        warn(intake, "checksum", "has a core:sha512 that its data does not match; copy it again");
      }
    }
  }

  private void warn(FrameIntake intake, String kind, String problem) {
    intake.notice(kind, "warning: " + name + " " + problem);
  }

  private boolean step(Framer framer, FrameIntake intake) throws IOException {
    Segment capture = captures.due();
    if (capture != null && bytesUntil(capture) <= 0) {
      beginCapture(capture, framer, intake);
      captures.advance(intake);
      return true;
    }
    Segment annotation = annotations.due();
    if (annotation != null && bytesUntil(annotation) <= 0) {
      boolean more = apply(annotation, framer, intake);
      annotations.advance(intake);
      return more;
    }
    long most = Math.min(bytesLeft, Math.min(bytesUntil(capture), bytesUntil(annotation)));
    int count = most <= 0 ? -1 : values.copy(most, framer, intake);
    valueBytes += count;
    bytesLeft -= count;
    return count >= 0;
  }

  private long bytesUntil(@Nullable Segment segment) {
    if (segment == null) {
      return Long.MAX_VALUE;
    }
    long start = segment.start() - meta.offset();
    return Math.max(0, Math.min(start, 1L << 56)) * sampleValues * type.bytes() - valueBytes;
  }

  private boolean inOrder(Segment segment, FrameIntake intake) {
    boolean passed = bytesUntil(segment) < 0;
    if (passed) {
      warn(intake, "order", "is not sorted by core:sample_start; what is out of order is left out");
    }
    return !passed;
  }

  private void beginCapture(Segment capture, Framer framer, FrameIntake intake) throws IOException {
    if (!inOrder(capture, intake)) {
      return;
    }
    long header = capture.number("core:header_bytes", 0);
    for (; header > 0 && data.read() >= 0; header--) {
      bytesLeft--;
    }
    // A recording of ours has its gaps and times in its events.
    if (!meta.isFromPolarFlip()) {
      followIndex(capture, framer, intake);
      tagTime(capture.text("core:datetime").strip(), framer, intake);
    }
  }

  private void followIndex(Segment capture, Framer framer, FrameIntake intake) {
    long index = capture.number("core:global_index", capture.start());
    if (index < 0 || index >= 1L << 61) {
      return;
    }
    index *= sampleValues;
    // The recording is taken to begin on a frame, whatever number its first value had.
    indexOrigin = indexed ? indexOrigin : index - framer.position();
    indexed = true;
    long lost = index - indexOrigin - framer.position();
    if (lost > 0) {
      framer.gap(lost, intake);
    } else if (lost < 0 && capture.has("core:global_index")) {
      warn(
          intake,
          "index",
          "has a core:global_index that goes back; the values are read as one run");
    }
  }

  private void tagTime(String text, Framer framer, FrameIntake intake) {
    if (text.isEmpty()) {
      return;
    }
    Instant time = SigMfTime.parse(text).orElse(null);
    if (time != null) {
      framer.tag(
          framer.position(),
          Metadata.RX_TIME,
          List.of(new Unsigned(time.getEpochSecond()), time.getNano() / 1e9));
    } else {
      warn(
          intake,
          "datetime",
          "has the core:datetime %s, which gives no time; write it as 2026-01-31T12:00:00Z"
              .formatted(TextFiles.quoted(text)));
    }
  }

  private boolean apply(Segment event, Framer framer, FrameIntake intake) throws IOException {
    if (!event.has(SigMf.EVENT_KEY)) {
      if (!event.text("core:label").isEmpty() && inOrder(event, intake)) {
        framer.tag(framer.position(), event.text("core:label"), true);
      }
      return true;
    }
    long index = event.number("index", -1);
    long lost = event.number("lost", -1);
    switch (event.text("kind")) {
      case "tag" -> {
        require(index >= framer.position());
        framer.tag(index, event.text("key"), event.fields().getOrDefault("value", Nil.NIL));
      }
      case "gap" -> {
        require(lost >= 0 && framer.position() + lost >= 0);
        framer.gap(lost, intake);
      }
      case "restart" -> {
        require(index >= 0);
        framer.restart(index, intake);
      }
      case "complex" -> framer.complex(intake);
      case "settings" -> changedSettings = map(event, "changed");
      case "unrecorded" -> intake.gap(Math.max(0, lost));
      case "continued" -> framer.end(intake); // The next part has the frame in progress.
      case "resume" -> {
        try {
          framer.resume(map(event, "state"));
        } catch (IllegalArgumentException e) {
          throw impossible();
        }
      }
      case "frame" -> {
        return readFrame(event, framer, intake);
      }
      default -> throw impossible();
    }
    return true;
  }

  private boolean readFrame(Segment event, Framer framer, FrameIntake intake) throws IOException {
    long count = event.number("core:sample_count", -1);
    require(count >= 0 && count <= MAX_FRAME_VALUES);
    int wanted = (int) count * type.bytes();
    frameBytes = frameBytes.length < wanted ? new byte[wanted] : frameBytes;
    int read = data.readNBytes(frameBytes, 0, wanted);
    valueBytes += read;
    if (read < wanted) {
      warn(intake, "short", "ends inside a frame, which is left out");
      return false;
    }
    SoftFrame frame =
        scratch
            .blank((int) count)
            .link(event.text("link"))
            .streamOffset(event.number("offset", -1))
            .metadata(map(event, "metadata"));
    type.read(frameBytes, 0, frame.values(), 0, frame.length());
    if (event.has("id")) {
      frame.id(event.number("id", 0));
    }
    if (event.has("time_nanos")) {
      frame.timeNanos(event.number("time_nanos", 0));
    }
    if (event.has("complex")) {
      framer.complexFrame(frame, intake);
    } else {
      framer.frame(frame, intake);
    }
    scratch.clear();
    return true;
  }

  @SuppressWarnings("unchecked") // The only maps that are read are by String.
  private Map<String, Object> map(Segment event, String key) {
    if (event.fields().getOrDefault(key, Map.of()) instanceof Map<?, ?> map) {
      return (Map<String, Object>) map;
    }
    throw impossible();
  }

  private void require(boolean possible) {
    if (!possible) {
      throw impossible();
    }
  }

  private BadInputException impossible() {
    return RecordingErrors.damaged(
        name, "the annotation at value " + valueBytes / type.bytes() + " is impossible");
  }

  @Override
  public boolean complex() {
    return type.isComplex();
  }

  @Override
  public double sampleRate() {
    return meta.sampleRate() * sampleValues;
  }

  @Override
  public void close() throws IOException {
    try (captures) {
      annotations.close();
    }
  }
}
