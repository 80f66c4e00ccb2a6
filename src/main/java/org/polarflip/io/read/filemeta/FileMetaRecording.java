package org.polarflip.io.read.filemeta;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.frame.FrameIntake;
import org.polarflip.frame.Framer;
import org.polarflip.frame.Metadata;
import org.polarflip.frame.SampleType;
import org.polarflip.io.format.pmt.MalformedException;
import org.polarflip.io.format.pmt.Pmt;
import org.polarflip.io.read.RawRecording;
import org.polarflip.io.read.ReadHints;
import org.polarflip.io.read.Recording;
import org.polarflip.io.read.RecordingErrors;

/** What GNU Radio's File Meta Sink writes: segments of a header, extras and data. */
public final class FileMetaRecording implements Recording {
  /** The size of the fixed part of a header, as GNU Radio writes it. */
  private static final int HEADER_BYTES = 149;

  private static final int MAX_EXTRA_BYTES = 1 << 22;

  /** How far {@link #findRelativeRate} looks. A round figure. */
  private static final int SEGMENTS_SEARCHED = 1000;

  /**
   * The sink's clock starts at 0. A longer step than this is taken for the jump to the first real
   * time stamp, and not for the length of a segment.
   */
  private static final double MAX_SEGMENT_SECONDS = 1e6;

  private final String name;
  private final InputStream headers;
  private final InputStream data;
  private final SampleType type;
  private final RawRecording values;
  private final FileMetaTags tags;
  private FileMetaSegment segment;
  private final boolean mayBeRealVectors;
  private boolean begun;
  private boolean headerCut;
  private long bytesLeft;

  /**
   * Reads the first header.
   *
   * @param headers the same stream as the data, unless the headers are detached
   * @param hints their format decides only whether bytes are signed
   */
  public FileMetaRecording(String name, InputStream headers, InputStream data, ReadHints hints)
      throws IOException {
    this.name = name;
    this.headers = headers;
    this.data = data;
    FileMetaSegment first = readSegment();
    if (first == null) {
      throw RecordingErrors.damaged(name, "its first File Meta header is cut short");
    }
    segment = first;
    boolean unsigned = hints.format() == SampleType.U8 || hints.format() == SampleType.CU8;
    SampleType stated = type(first, unsigned ? SampleType.U8 : SampleType.I8);
    boolean complex =
        Objects.equals(first.header().get("cplx"), true)
            && first.number("size") % (2L * stated.bytes()) == 0;
    type = complex ? stated.asComplex() : stated;
    mayBeRealVectors = complex && !hints.paired() && first.number("size") > 2L * stated.bytes();
    values = new RawRecording(data, type);
    tags = new FileMetaTags(name, hints.syncTag());
  }

  /** Whether a file begins with a dictionary that has the sink's keys. */
  public static boolean recognises(byte[] head) {
    String text = new String(head, 0, Math.min(head.length, HEADER_BYTES), ISO_8859_1);
    return (text.startsWith("\11\7\2") || text.startsWith("\7\7\2")) && text.contains("\0\4strt");
  }

  private @Nullable FileMetaSegment readSegment() throws IOException {
    byte[] bytes = headers.readNBytes(HEADER_BYTES);
    if (bytes.length < HEADER_BYTES) {
      headerCut |= bytes.length > 0;
      return null;
    }
    try {
      FileMetaSegment bare = new FileMetaSegment(Pmt.readDictionary(bytes), Map.of());
      long extraBytes = bare.number("strt") - HEADER_BYTES;
      if (extraBytes < 0 || extraBytes > MAX_EXTRA_BYTES || bare.number("bytes") < 0) {
        throw RecordingErrors.damaged(name, "a File Meta header gives impossible lengths");
      }
      if (bare.number("version") != 0) {
        throw new BadInputException(
            name + " has a File Meta version other than 0; save it with a plain File Sink");
      }
      byte[] extras = headers.readNBytes((int) extraBytes);
      if (extras.length < extraBytes) {
        headerCut = true;
        return null;
      }
      return extraBytes == 0
          ? bare
          : new FileMetaSegment(bare.header(), Pmt.readDictionary(extras));
    } catch (MalformedException e) {
      throw RecordingErrors.damaged(name, "a File Meta header is unreadable: " + e.getMessage());
    }
  }

  /**
   * The sample type. With its default arguments the sink declares complex floats whatever it gets,
   * but the item size is always true.
   */
  private SampleType type(FileMetaSegment first, SampleType bytesAre) {
    long size = first.number("size");
    SampleType stated =
        switch ((int) first.number("type")) {
          case 0 -> bytesAre;
          case 1 -> SampleType.I16;
          case 2 -> SampleType.I32;
          case 5 -> size == 1 ? bytesAre : size == 2 ? SampleType.I16 : SampleType.F32;
          case 6 -> SampleType.F64;
          default ->
              throw new BadInputException(
                  "%s has File Meta type %d; record bytes, shorts, ints, floats or doubles"
                      .formatted(name, first.number("type")));
        };
    if (size > 0 && size % stated.bytes() != 0) {
      throw new BadInputException(
          "%s has items of %d bytes, which cannot be the %s that its header says; set the sink's type"
              .formatted(name, size, stated.label()));
    }
    return stated;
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
            "short", "warning: %s ends %d bytes before its header says".formatted(name, bytesLeft));
      }
      bytesLeft -= count;
      return count >= 0;
    }
    FileMetaSegment next = readSegment();
    if (next == null) {
      return readUndescribed(intake);
    }
    segment = next;
    begun = false;
    return true;
  }

  /**
   * Deals with data beyond the last header. Detached headers reach the disk later than the data, so
   * a crash leaves such data.
   */
  private boolean readUndescribed(FrameIntake intake) throws IOException {
    if (peek(data).length == 0) {
      if (headerCut) {
        intake.notice("short", "warning: " + name + " is cut short inside a header");
      }
      return false;
    }
    readToEnd(intake);
    segment = new FileMetaSegment(Map.of(FileMetaSegment.RATE, sampleRate()), Map.of());
    return true;
  }

  private void readToEnd(FrameIntake intake) {
    intake.notice(
        "unclosed",
        name
            + " has data that no header counts, as when the sink was not closed; reading to its end");
    bytesLeft = Long.MAX_VALUE;
  }

  private void begin(Framer framer, FrameIntake intake) throws IOException {
    begun = true;
    if (mayBeRealVectors) {
      intake.notice(
          "complex-vectors",
          ("warning: %s says complex vectors, which the sink's default arguments also say of real"
                  + " ones; if they are real, add --complex iq to read every value")
              .formatted(name));
    }
    bytesLeft = segment.number("bytes");
    if (bytesLeft == 0 && !recognises(peek(headers)) && peek(data).length > 0) {
      readToEnd(intake);
    }
    if (bytesLeft > 0) {
      tags.begin(segment, framer, intake);
    }
  }

  private static byte[] peek(InputStream in) throws IOException {
    in.mark(HEADER_BYTES);
    byte[] head = in.readNBytes(HEADER_BYTES);
    in.reset();
    return head;
  }

  @Override
  public boolean complex() {
    return type.isComplex();
  }

  @Override
  public double sampleRate() {
    return segment.rate() * Math.max(1, segment.number("size") / type.bytes());
  }

  /**
   * The sink applies its Relative Rate Change to rate tags, but not to the rate that it was given.
   * It then shows only in how far the time moves over a segment of the full size.
   */
  @Override
  public double findRelativeRate() throws IOException {
    boolean ownClock = !segment.startsTimed();
    double earlier = Double.NaN;
    for (int i = 0; i < SEGMENTS_SEARCHED && !segment.wasSet(FileMetaSegment.RATE); i++) {
      FileMetaSegment next = skipToNextSegment();
      if (next == null) {
        break;
      }
      double step = next.secondsSince(segment);
      double ratio = segment.items() / step / segment.rate();
      if (step > 0 && step < MAX_SEGMENT_SECONDS && ratio > 0 && next.items() <= segment.items()) {
        // Time stamps may have pauses between them, so there it takes two steps that agree.
        if (ownClock || Math.abs(ratio / earlier - 1) < 1e-6) {
          return ratio;
        }
        earlier = ratio;
      }
      ownClock &= !next.wasSet(Metadata.RX_TIME);
      segment = next;
    }
    return 1;
  }

  @SuppressWarnings("ReferenceEquality")
  private @Nullable FileMetaSegment skipToNextSegment() throws IOException {
    try {
      headers.skipNBytes(headers == data ? segment.number("bytes") : 0);
      return recognises(peek(headers)) ? readSegment() : null;
    } catch (EOFException e) {
      return null;
    }
  }

  @Override
  public boolean rateIsFinal() {
    return segment.wasSet(FileMetaSegment.RATE);
  }

  @Override
  public void close() throws IOException {
    headers.close();
  }
}
