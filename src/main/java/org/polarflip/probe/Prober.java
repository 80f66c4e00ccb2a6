package org.polarflip.probe;

import static org.polarflip.link.FramingSettings.ALIGN;
import static org.polarflip.link.FramingSettings.FORMAT;
import static org.polarflip.link.FramingSettings.SYNC_TAG;
import static org.polarflip.link.FramingSettings.SYNC_WORD;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.polarflip.decode.Engine;
import org.polarflip.frame.FrameIntake;
import org.polarflip.frame.Framer;
import org.polarflip.frame.SampleType;
import org.polarflip.link.FramingSettings;
import org.polarflip.link.FramingSettings.Align;
import org.polarflip.link.LinkSpec;
import org.polarflip.link.Topic;

/** Tries sample types, frame starts and codes on a capture, the cheapest first. */
public final class Prober {
  private static final int FRAMES_TRIED = 32;
  private static final int FRAMES_SCANNED = 4096;

  /** A beacon's one payload is believed if its CRC is this long, and the word fits this well. */
  private static final int BEACON_CRC_BITS = 16;

  private static final double BEACON_MISFIT = 0.05;

  /** Integers are plausible whatever the bytes, so only the usual ones get the long search. */
  private static final List<SampleType> USUAL_INTEGERS =
      List.of(SampleType.I8, SampleType.U8, SampleType.I16);

  private final Capture capture;
  private final Engine engine;
  private final LinkSpec given;
  private final CodeSearch search = new CodeSearch();
  private final Map<SampleType, float[]> readings = new LinkedHashMap<>();
  private @Nullable Finding doubtful;

  /** If the input is {@code untyped}, it was captured as f32 and may be of any type. */
  public Prober(Capture capture, boolean untyped, LinkSpec given, Engine engine) {
    this.capture = capture;
    this.engine = engine;
    this.given = given;
    readings.put(SampleType.F32, capture.stream());
    for (SampleType type : SampleType.values()) {
      if (untyped && capture.size() > 0 && type != SampleType.F32) {
        float[] values = capture.streamAs(type);
        if (Samples.plausible(values)) {
          // A short stretch is enough to tell the rare types, and keeps memory small.
          boolean rare = !type.isFloat() && !USUAL_INTEGERS.contains(type);
          readings.put(
              type, rare ? Arrays.copyOf(values, Math.min(values.length, 1 << 18)) : values);
        }
      }
    }
  }

  /** The sample types that were tried; f32 stands for the input's own. */
  public List<SampleType> types() {
    return List.copyOf(readings.keySet());
  }

  public long settingsTried() {
    return search.settingsTried();
  }

  /** A finding that is beyond chance, or a beacon's that is likely. */
  public Optional<Finding> find(SearchSpace space) {
    List<SampleType> likely = likelyTypes();
    return bestOf(likely, type -> atKnownStarts(space.narrowed(), type))
        .or(() -> bestOf(likely, type -> atAnyStart(space.narrowed(), type)))
        .or(() -> bestOf(types(), type -> atKnownStarts(space.narrowed(), type)))
        .or(() -> bestOf(likely, type -> atKnownStarts(space, type)))
        .or(() -> bestOf(likely, type -> atAnyStart(space, type)));
  }

  /** The best of the findings that were too weak for {@link #find}. */
  public Optional<Finding> doubtful() {
    return Optional.ofNullable(doubtful);
  }

  private List<SampleType> likelyTypes() {
    List<SampleType> floats =
        types().stream().filter(t -> t.isFloat() && Samples.plausible(values(t))).limit(1).toList();
    List<SampleType> integers = types().stream().filter(USUAL_INTEGERS::contains).toList();
    return !floats.isEmpty() ? floats : !integers.isEmpty() ? integers : List.of(SampleType.F32);
  }

  private float[] values(SampleType type) {
    return readings.getOrDefault(type, new float[0]);
  }

  /** Signed bytes read as unsigned keep their signs and decode too, but fit worse. */
  private static Optional<Finding> bestOf(
      List<SampleType> types, Function<SampleType, Optional<Finding>> attempt) {
    return types.stream()
        .flatMap(type -> attempt.apply(type).stream())
        .min(
            Comparator.<Finding>comparingInt(found -> -found.match().passes().count())
                .thenComparingDouble(found -> found.match().misfit()));
  }

  private Optional<Finding> atKnownStarts(SearchSpace space, SampleType type) {
    float[] values = values(type);
    int length = space.length();
    Map<LinkSpec, List<float[]>> framings = new LinkedHashMap<>();
    if (type == SampleType.F32 && !capture.frames().isEmpty()) {
      framings.put(LinkSpec.DEFAULTS, capture.frames());
    } else if (given.has(SYNC_WORD)) {
      framings.put(
          given.without(s -> s.topic() != Topic.FRAMING || s.equals(FORMAT)),
          cutAtSyncWord(values));
    }
    int count = Math.min(FRAMES_SCANNED, values.length / length);
    List<Integer> grid = IntStream.range(0, count).mapToObj(i -> i * length).toList();
    framings.putIfAbsent(LinkSpec.DEFAULTS, cut(values, grid, length));
    if (type == SampleType.F32) {
      capture
          .tags()
          .forEach(
              (key, starts) -> {
                if (starts.size() > 1) {
                  framings.put(LinkSpec.DEFAULTS.set(SYNC_TAG, key), cut(values, starts, length));
                }
              });
    }
    List<Finding> found = new ArrayList<>();
    framings.forEach(
        (flags, frames) ->
            weigh(space, type, Samples.strongest(frames, FRAMES_TRIED), unused -> flags)
                .ifPresent(found::add));
    // Where only a few frames pass, they may lie on the grid by luck.
    return found.stream()
        .filter(
            one ->
                given.has(SYNC_WORD)
                    || !one.framing().equals(LinkSpec.DEFAULTS)
                    || isSteady(one.match()))
        .min(Comparator.comparingInt(one -> -one.match().passes().count()));
  }

  /** Tags are tried anyway; a sync word that the user knows saves the sweep. */
  private List<float[]> cutAtSyncWord(float[] values) {
    List<float[]> frames = new ArrayList<>();
    FrameIntake intake =
        f -> frames.add(Arrays.copyOfRange(f.values(), f.offset(), f.offset() + f.length()));
    Framer framer = FramingSettings.framer(given);
    framer.push(values, 0, Math.min(values.length, 256 * framer.frameLength()), intake);
    framer.end(intake);
    return frames;
  }

  private boolean isSteady(Match match) {
    return !capture.frames().isEmpty() || 4 * match.passes().count() > match.signs().size();
  }

  private Optional<Finding> atAnyStart(SearchSpace space, SampleType type) {
    float[] values = values(type);
    int length = space.length();
    List<Finding> found = new ArrayList<>();
    if (values.length >= length) {
      new FrameLocator(space, engine, values)
          .search(
              located -> {
                List<Integer> starts = located.starts();
                weigh(
                        space,
                        type,
                        cut(values, starts, length),
                        m -> framing(values, starts, m, length))
                    .ifPresent(found::add);
                return !found.isEmpty();
              });
    }
    return found.stream().findFirst();
  }

  private static LinkSpec framing(float[] values, List<Integer> starts, Match match, int length) {
    Optional<String> word = SyncWordLearner.learn(values, starts, match.signs(), length);
    if (word.isPresent()) {
      return LinkSpec.DEFAULTS.set(SYNC_WORD, "0x" + word.get());
    }
    boolean onGrid =
        IntStream.range(0, starts.size())
            .allMatch(i -> match.signs().get(i) == 0 || starts.get(i) % length == 0);
    return onGrid ? LinkSpec.DEFAULTS : LinkSpec.DEFAULTS.set(ALIGN, Align.SEARCH);
  }

  private Optional<Finding> weigh(
      SearchSpace space, SampleType type, List<float[]> frames, Function<Match, LinkSpec> framing) {
    Match match = frames.isEmpty() ? null : search.best(space, frames).orElse(null);
    if (match == null) {
      return Optional.empty();
    }
    Finding finding = new Finding(type, framing.apply(match), match, search.beyondChance(match));
    if (finding.certain()) {
      return Optional.of(finding);
    }
    if (match.misfit() > BEACON_MISFIT) {
      return Optional.empty();
    }
    int crcBits = match.guess().crc().width();
    if (doubtful == null || crcBits > doubtful.match().guess().crc().width()) {
      doubtful = finding;
    }
    return crcBits >= BEACON_CRC_BITS ? Optional.of(finding) : Optional.empty();
  }

  private static List<float[]> cut(float[] values, List<Integer> starts, int length) {
    return starts.stream()
        .filter(start -> start + length <= values.length)
        .map(start -> Arrays.copyOfRange(values, start, start + length))
        .toList();
  }
}
