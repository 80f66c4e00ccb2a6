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
import org.polarflip.tool.probe.CandidateFrames.Method;

/** Splits a signal into candidate frames, by the methods that need no knowledge of the code. */
final class FrameSplitter {
  /** The search gets this many frames, those that look most like a signal. */
  private static final int FRAMES_TRIED = 32;

  /** The most back-to-back frames among which those are chosen. */
  private static final int FRAMES_SCANNED = 4096;

  /** The most frames after a given sync word among which those are chosen. */
  private static final int FRAMES_SYNCHRONISED = 256;

  /**
   * Corrections, in values, to where a recurring sync word seems to end. Noise blurs that place,
   * and more often makes the word seem too long.
   */
  private static final List<Integer> SHIFTS = List.of(0, -1, 1, -2);

  private final Signal signal;
  private final Searcher searcher;
  private final LinkSpec given;
  private final int length;

  FrameSplitter(Signal signal, Searcher searcher, LinkSpec given) {
    this.signal = signal;
    this.searcher = searcher;
    this.given = given;
    length = searcher.frameLength();
  }

  /** The sets of frames that a method finds; none if it does not apply to the signal. */
  Stream<CandidateFrames> split(Method method) {
    return splitAllowingEmpty(method).filter(found -> !found.frames().isEmpty());
  }

  private Stream<CandidateFrames> splitAllowingEmpty(Method method) {
    Demodulation demodulation = signal.demodulation();
    if (demodulation != null && method != Method.RECURRING_SYNC_WORD) {
      LinkSpec example = searcher.example().withVectorEngine(given.vectorEngine());
      return framingsOfSymbols(method)
          .map(
              framing ->
                  withKnownFraming(
                      method, demodulation.frames(example.overriddenBy(framing)), framing));
    }
    return switch (method) {
      case WHOLE_MESSAGES ->
          Stream.of(
              withKnownFraming(
                  method,
                  signal.frames().stream().filter(frame -> frame.length == length).toList(),
                  LinkSpec.DEFAULTS));
      case GIVEN_SYNC_WORD -> given.has(SYNC_WORD) ? afterGivenSyncWord() : Stream.of();
      case TAG -> signal.tags().keySet().stream().flatMap(this::atTag);
      case BACK_TO_BACK -> {
        int count = Math.min(FRAMES_SCANNED, signal.stream().length / length);
        List<Integer> grid = IntStream.range(0, count).mapToObj(i -> i * length).toList();
        yield Stream.of(withKnownFraming(method, signal.framesAt(grid, length), LinkSpec.DEFAULTS));
      }
      case RECURRING_SYNC_WORD ->
          FrameSpacing.recurrence(signal.stream(), length).stream()
              .flatMap(word -> SHIFTS.stream().map(shift -> at(method, word.ends(shift))));
      case EVERY_OFFSET -> Stream.of();
    };
  }

  /** The settings with which a receiver cuts symbols by this method. */
  private Stream<LinkSpec> framingsOfSymbols(Method method) {
    boolean whole = !signal.frames().isEmpty();
    return switch (method) {
      case WHOLE_MESSAGES -> whole ? Stream.of(LinkSpec.DEFAULTS) : Stream.of();
      case BACK_TO_BACK -> whole ? Stream.of() : Stream.of(LinkSpec.DEFAULTS);
      case GIVEN_SYNC_WORD -> given.has(SYNC_WORD) ? Stream.of(givenFraming()) : Stream.of();
      case TAG -> signal.tags().keySet().stream().map(this::framingAtTag);
      case RECURRING_SYNC_WORD, EVERY_OFFSET -> Stream.of();
    };
  }

  private LinkSpec givenFraming() {
    return given.without(s -> s.topic() != Topic.FRAMING || s.equals(FORMAT) || s.equals(COMPLEX));
  }

  private LinkSpec framingAtTag(String key) {
    return given.without(setting -> !setting.equals(SYNC_SKIP)).set(SYNC_TAG, key);
  }

  /** The frames at these starts, for which no framing settings are known yet. */
  CandidateFrames at(Method method, List<Integer> starts) {
    List<Integer> whole =
        starts.stream().filter(i -> i >= 0 && i + length <= signal.stream().length).toList();
    return new CandidateFrames(method, signal.framesAt(whole, length), whole, null);
  }

  private static CandidateFrames withKnownFraming(
      Method method, List<float[]> frames, LinkSpec framing) {
    return new CandidateFrames(method, Samples.strongest(frames, FRAMES_TRIED), List.of(), framing);
  }

  private Stream<CandidateFrames> atTag(String key) {
    List<Integer> starts = signal.tags().getOrDefault(key, List.of());
    int skip = given.get(SYNC_SKIP);
    LinkSpec framing = framingAtTag(key);
    List<float[]> frames = signal.framesAt(starts.stream().map(i -> i + skip).toList(), length);
    boolean marks = starts.size() > 1 || key.equals(given.given(SYNC_TAG));
    return marks ? Stream.of(withKnownFraming(Method.TAG, frames, framing)) : Stream.of();
  }

  /**
   * Frames after the user's sync word, found with the given settings and again as QPSK, in case the
   * word arrives rotated or mirrored.
   */
  private Stream<CandidateFrames> afterGivenSyncWord() {
    LinkSpec framing = givenFraming();
    return Stream.of(framing, framing.set(QPSK, true))
        .distinct()
        .map(
            settings -> withKnownFraming(Method.GIVEN_SYNC_WORD, synchronised(settings), settings));
  }

  private List<float[]> synchronised(LinkSpec framing) {
    List<float[]> frames = new ArrayList<>();
    FrameIntake intake =
        f -> frames.add(Arrays.copyOfRange(f.values(), f.offset(), f.offset() + f.length()));
    LinkSpec link =
        searcher
            .example()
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
