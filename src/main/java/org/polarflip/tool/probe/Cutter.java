package org.polarflip.tool.probe;

import static org.polarflip.link.FramingSettings.COMPLEX;
import static org.polarflip.link.FramingSettings.FORMAT;
import static org.polarflip.link.FramingSettings.QPSK;
import static org.polarflip.link.FramingSettings.SYNC_SKIP;
import static org.polarflip.link.FramingSettings.SYNC_TAG;
import static org.polarflip.link.FramingSettings.SYNC_WORD;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.polarflip.BadInputException;
import org.polarflip.frame.FrameIntake;
import org.polarflip.frame.Framer;
import org.polarflip.link.CodeSettings;
import org.polarflip.link.FramingSettings;
import org.polarflip.link.LinkSpec;
import org.polarflip.link.Topic;
import org.polarflip.tool.probe.Cut.Way;

/** Cuts a signal into frames in the ways that need no knowledge of the code. */
final class Cutter {
  private static final int FRAMES_TRIED = 32;
  private static final int FRAMES_SCANNED = 4096;
  private static final int FRAMES_SYNCHRONISED = 256;

  /** Noise blurs where a recurring word ends; more often it seems too long. */
  private static final List<Integer> SHIFTS = List.of(0, -1, 1, -2);

  private final Signal signal;
  private final Searcher searcher;
  private final LinkSpec given;
  private final int length;

  Cutter(Signal signal, Searcher searcher, LinkSpec given) {
    this.signal = signal;
    this.searcher = searcher;
    this.given = given;
    length = searcher.frameLength();
  }

  /** None if the signal has no such frames. */
  Stream<Cut> cuts(Way way) {
    return candidates(way).filter(cut -> !cut.frames().isEmpty());
  }

  private Stream<Cut> candidates(Way way) {
    return switch (way) {
      case WHOLE ->
          Stream.of(
              known(
                  way,
                  signal.frames().stream().filter(frame -> frame.length == length).toList(),
                  LinkSpec.DEFAULTS));
      case GIVEN_WORD -> given.has(SYNC_WORD) ? afterGivenWord() : Stream.of();
      case TAG -> signal.tags().keySet().stream().flatMap(this::atTag);
      case GRID -> {
        int count = Math.min(FRAMES_SCANNED, signal.stream().length / length);
        List<Integer> grid = IntStream.range(0, count).mapToObj(i -> i * length).toList();
        yield Stream.of(known(way, signal.cut(grid, length), LinkSpec.DEFAULTS));
      }
      case REPEATED_WORD ->
          Spacing.recurrence(signal.stream(), length).stream()
              .flatMap(word -> SHIFTS.stream().map(shift -> at(way, word.ends(shift))));
      case SWEEP -> Stream.of();
    };
  }

  /** Frames at these starts, whose framing is still to be learned. */
  Cut at(Way way, List<Integer> starts) {
    List<Integer> whole =
        starts.stream().filter(i -> i >= 0 && i + length <= signal.stream().length).toList();
    return new Cut(way, signal.cut(whole, length), whole, null);
  }

  private static Cut known(Way way, List<float[]> frames, LinkSpec framing) {
    return new Cut(way, Samples.strongest(frames, FRAMES_TRIED), List.of(), framing);
  }

  private Stream<Cut> atTag(String key) {
    List<Integer> starts = signal.tags().getOrDefault(key, List.of());
    int skip = given.get(SYNC_SKIP);
    LinkSpec framing = given.without(setting -> !setting.equals(SYNC_SKIP)).set(SYNC_TAG, key);
    List<float[]> frames = signal.cut(starts.stream().map(i -> i + skip).toList(), length);
    boolean marks = starts.size() > 1 || key.equals(given.given(SYNC_TAG));
    return marks ? Stream.of(known(Way.TAG, frames, framing)) : Stream.of();
  }

  /** As the user says, and on QPSK in case the word comes turned or mirrored. */
  private Stream<Cut> afterGivenWord() {
    LinkSpec framing =
        given.without(s -> s.topic() != Topic.FRAMING || s.equals(FORMAT) || s.equals(COMPLEX));
    return Stream.of(framing, framing.set(QPSK, true))
        .distinct()
        .map(settings -> known(Way.GIVEN_WORD, synchronised(settings), settings));
  }

  private List<float[]> synchronised(LinkSpec framing) {
    List<float[]> frames = new ArrayList<>();
    FrameIntake intake =
        f -> frames.add(Arrays.copyOfRange(f.values(), f.offset(), f.offset() + f.length()));
    LinkSpec link =
        searcher
            .sample()
            .withVectorEngine(given.vectorEngine())
            .set(CodeSettings.POSITIVE_IS_ONE, given.get(CodeSettings.POSITIVE_IS_ONE));
    try {
      Framer framer = FramingSettings.framer(link.overriddenBy(framing));
      float[] values = signal.stream();
      for (int at = 0; at < values.length && frames.size() < FRAMES_SYNCHRONISED; at += length) {
        framer.push(values, at, Math.min(length, values.length - at), intake);
      }
      framer.end(intake);
    } catch (BadInputException e) {
      // An odd length rules out QPSK, which matters only if the user asked for it.
      if (given.get(QPSK) || !framing.get(QPSK)) {
        throw e;
      }
    }
    return frames;
  }
}
