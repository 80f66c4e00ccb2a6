package org.polarflip.tool.probe;

import static org.polarflip.link.FramingSettings.COMPLEX;
import static org.polarflip.link.FramingSettings.FORMAT;
import static org.polarflip.link.FramingSettings.SYNC_TAG;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.frame.FrameIntake;
import org.polarflip.frame.Framer;
import org.polarflip.frame.SampleType;
import org.polarflip.frame.SoftFrame;
import org.polarflip.frame.SyncWord;
import org.polarflip.io.format.SampleTypes;
import org.polarflip.io.read.Recordings;
import org.polarflip.link.FramingSettings;
import org.polarflip.link.LinkSpec;
import org.polarflip.link.RecordedSpec;
import org.polarflip.link.SymbolSettings;
import org.polarflip.receiver.FrameSource;
import org.polarflip.util.Pacer;

/** The file or socket that a probe reads: once for the search, and again for each verification. */
public final class ProbeInput {
  /** Listening to a live sender ends after this many frames. */
  private static final int LIVE_FRAMES = 64;

  /** The longest sync word, and the bits that fill its last symbol and the frame's. */
  private static final int MOST_SPARE_BITS = SyncWord.MAX_BITS + 2 * Byte.SIZE;

  private final String name;
  private final @Nullable Function<Framer, FrameSource> socket;
  private final double listenSeconds;
  private final Capture capture = new Capture();
  private boolean typeIsUnknown;
  private boolean canReopen;

  private ProbeInput(
      String name, @Nullable Function<Framer, FrameSource> socket, double listenSeconds) {
    this.name = name;
    this.socket = socket;
    this.listenSeconds = listenSeconds;
  }

  /** A recording, or standard input. */
  public static ProbeInput ofFile(String name) {
    return new ProbeInput(name, null, 0);
  }

  /** A sender, to be listened to for at most so long. */
  public static ProbeInput ofSocket(
      String address, Function<Framer, FrameSource> socket, double listenSeconds) {
    if (!(listenSeconds > 0)) {
      throw new BadInputException(
          "--listen " + listenSeconds + " is no time; use 1 or more seconds");
    }
    return new ProbeInput(address, socket, listenSeconds);
  }

  /** Captures the start of the input. */
  SampleFormats collect(LinkSpec given, SearchPlan plan, Consumer<String> log) throws IOException {
    int length = plan.frameLength();
    Framer framer = Framer.backToBack(length).tap(capture);
    if (given.has(COMPLEX)) {
      framer.reading(given.get(COMPLEX));
    } else {
      framer.assuming(FramingSettings.parts(given));
    }
    FrameIntake notices = new NoticeLogger(log, new HashSet<>());
    typeIsUnknown = !given.has(FORMAT);
    if (socket != null) {
      Pacer clock = new Pacer();
      try (FrameSource in = socket.apply(framer)) {
        log.accept("listening to " + name);
        while (capture.frameCount(length) < LIVE_FRAMES
            && !capture.isFull()
            && !clock.due(listenSeconds)) {
          in.poll(notices);
        }
      }
    } else {
      try (Recordings in = Recordings.open(paths(), given.find(FORMAT), () -> framer)) {
        typeIsUnknown &=
            !in.allDeclareSampleType()
                && SampleTypes.ofFileName(name).orElse(SampleType.F32) == SampleType.F32;
        canReopen = in.totalBytes() >= 0;
        for (boolean more = true; more && !capture.isFull(); ) {
          more = in.poll(notices);
        }
      }
    }
    boolean complex = capture.isComplex() || SymbolSettings.statesComplex(given);
    checkHoldsFrame(length, plan.fixesFrameLength(), complex);
    return new SampleFormats(capture, typeIsUnknown, complex);
  }

  private void checkHoldsFrame(int length, boolean lengthIsFixed, boolean complex) {
    List<Integer> lengths = capture.frames().stream().map(f -> f.length).distinct().toList();
    int values = capture.size() * (typeIsUnknown ? Float.BYTES : 1);
    if (values >= length
        || lengths.contains(length)
        || lengths.contains(2 * length)
        || (complex && lengths.stream().anyMatch(parts -> mayCarry(parts / 2, length)))
        || (!lengthIsFixed && values + lengths.size() > 0)) {
      return;
    }
    if (!lengths.isEmpty()) {
      throw new BadInputException(
          "%s holds frames of %s values, but the flags give %d; correct -N or -E, or leave them out"
              .formatted(name, lengths.stream().sorted().limit(16).toList(), length));
    }
    throw new BadInputException(
        "%s gave less than one frame of %d values; %s"
            .formatted(
                name,
                length,
                socket != null
                    ? "start the sender, check its address and --in-bind, or raise --listen"
                    : "check the file and -N"));
  }

  /** Whether some modulation sends a frame in so many symbols, with a sync word or without. */
  private static boolean mayCarry(int symbols, int length) {
    return IntStream.rangeClosed(1, Byte.SIZE)
        .map(bits -> symbols * bits - length)
        .anyMatch(spare -> spare >= 0 && spare < MOST_SPARE_BITS);
  }

  private List<Path> paths() {
    return List.of(Path.of(name));
  }

  boolean isComplex() {
    return capture.isComplex();
  }

  /**
   * The settings that the recording holds, which {@code replay} uses unless flags override them.
   */
  LinkSpec recorded() {
    return canReopen ? RecordedSpec.among(paths()) : LinkSpec.DEFAULTS;
  }

  /** The part that was captured, as a receiver with these settings gets it. */
  FrameSource openAgain(LinkSpec link) {
    if (!canReopen) {
      Framer framer = FramingSettings.framer(link);
      return capture.replay(
          framer, typeIsUnknown ? FramingSettings.streamType(link) : SampleType.F32);
    }
    Capture extent = new Capture();
    Recordings file =
        Recordings.open(
            paths(),
            link.find(FORMAT),
            link.find(SYNC_TAG),
            () -> FramingSettings.framer(link).tap(extent));
    return new FrameSource() {
      @Override
      public boolean poll(FrameIntake intake) throws IOException {
        return !extent.isFull() && file.poll(intake);
      }

      @Override
      public void close() throws IOException {
        file.close();
      }
    };
  }

  /**
   * Logs each kind of notice once. It ignores frames, which reach the capture through the framer's
   * tap.
   */
  private record NoticeLogger(Consumer<String> log, Set<String> said) implements FrameIntake {
    @Override
    public void frame(SoftFrame frame) {}

    @Override
    public void malformed(String kind, String reason) {
      notice(kind, reason);
    }

    @Override
    public void notice(String kind, String text) {
      // Where frames start, and which parts of a symbol count, is yet to be found.
      if (!kind.startsWith("partial") && !kind.equals("complex") && said.add(kind)) {
        log.accept(text);
      }
    }
  }
}
