package org.polarflip.tool.probe;

import static org.polarflip.link.CodeSettings.LENGTH;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.polarflip.code.Crc;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.Engine;
import org.polarflip.decode.Job;
import org.polarflip.decode.Scheme;
import org.polarflip.decode.Status;
import org.polarflip.decode.Supervisor;
import org.polarflip.link.ChainSettings;
import org.polarflip.link.CodeSettings;
import org.polarflip.link.LinkSpec;
import org.polarflip.link.Setting;
import org.polarflip.tool.probe.SearchSpace.CodeLayout;

/**
 * Finds where code words start in a stream, before the code is known.
 *
 * <p>It decodes at every offset with a code that has no CRC and whose information positions include
 * the sender's. The guard then reports where a code word fits better than chance. That needs
 * neither the sign, the CRC nor the exact positions. A code word that is shifted by a power of two
 * still fits in part, so no offset is skipped, and the best fits win.
 */
final class FrameLocator {
  /** Bounds the work of a sweep, as offsets times N. The offsets of four frames come on top. */
  private static final int SWEEP_VALUES = 1 << 25;

  /** Bounds the offsets of a sweep for short codes. */
  private static final int SWEEP_OFFSETS = 1 << 15;

  /** The most frame starts that are passed on to the search for the code. */
  private static final int FRAMES_WANTED = 48;

  private record Hit(int start, double esN0Db) {}

  private final Engine engine;
  private final float[] values;
  private final int length;
  private final int offsetCount;
  private final int firstOffset;

  FrameLocator(Engine engine, float[] values, int length) {
    this.engine = engine;
    this.values = values;
    this.length = length;
    offsetCount = Math.min(SWEEP_OFFSETS, SWEEP_VALUES / length) + 4 * length;
    firstOffset = Samples.strongestStretch(values, offsetCount + length);
  }

  /**
   * Gives {@code findLink} sets of frame starts, the likeliest first, until it returns a result.
   */
  <T> Optional<T> search(List<Scheme> schemes, Function<List<Integer>, Optional<T>> findLink) {
    Set<List<Integer>> offered = new HashSet<>();
    for (Scheme scheme : schemes) {
      List<Hit> hits = sweep(scheme);
      for (List<Integer> starts : List.of(bestWithoutOverlap(hits), onCommonestGrid(hits))) {
        Optional<T> taken =
            !starts.isEmpty() && offered.add(starts) ? findLink.apply(starts) : Optional.empty();
        if (taken.isPresent()) {
          return taken;
        }
      }
    }
    return Optional.empty();
  }

  /**
   * Codes that probably contain the sender's: the usual designs with room for the usual CRC, then
   * unions of several designs, which need a stronger signal.
   */
  static List<Scheme> containingCodes(SearchSpace space, LinkSpec scrambler) {
    LinkSpec base = space.base();
    List<Integer> widths = space.crcs().stream().map(Crc::width).distinct().toList();
    List<CodeDesign> atEvenSnrs =
        space.designs(true).stream().filter(d -> d.snrDb() % 2 == 0 && d.snrDb() <= 4).toList();
    Set<LinkSpec> codes = new LinkedHashSet<>();
    // A scrambler is only a guess, so to save time only the usual CRC width is tried with it.
    int otherWidth = !scrambler.equals(LinkSpec.DEFAULTS) ? 16 : base.get(LENGTH) < 128 ? 8 : 32;
    for (int width : widths.size() == 1 ? widths : List.of(16, otherWidth)) {
      List<CodeLayout> usual = largest(space, space.designs(false), width);
      usual.forEach(layout -> codes.add(withoutCrc(layout, layout.positions())));
      List<CodeLayout> all = new ArrayList<>(usual);
      all.addAll(largest(space, atEvenSnrs, width));
      for (CodeLayout layout : usual) {
        BitSet union = new BitSet();
        all.stream()
            .filter(other -> other.shortened().equals(layout.shortened()))
            .forEach(other -> union.or(other.positions()));
        codes.add(withoutCrc(layout, union));
      }
    }
    return codes.stream()
        .map(code -> code.overriddenBy(scrambler))
        .filter(SearchPlan::isValid)
        .map(LinkSpec::scheme)
        .toList();
  }

  /**
   * For each design, the codes with the most information positions and a CRC of at most this width.
   */
  private static List<CodeLayout> largest(SearchSpace space, List<CodeDesign> designs, int width) {
    List<CodeLayout> largest = new ArrayList<>();
    for (CodeDesign design : designs) {
      List<CodeLayout> layouts =
          space.layouts(design).stream().filter(s -> s.crcBits() <= width).toList();
      int most = layouts.stream().mapToInt(s -> s.positions().cardinality()).max().orElse(0);
      layouts.stream().filter(s -> s.positions().cardinality() == most).forEach(largest::add);
    }
    return largest;
  }

  private static LinkSpec withoutCrc(CodeLayout layout, BitSet positions) {
    Set<Setting<?>> ofPayload = Set.of(ChainSettings.WHITENING, ChainSettings.FILLS_AS_LISTED);
    return layout
        .link()
        .without(ofPayload::contains)
        .with(CodeSettings.INFO_SET.key(), positions.stream().toArray())
        .set(CodeSettings.CRC, Crc.NONE)
        .set(CodeSettings.PAYLOAD_BITS, positions.cardinality());
  }

  private List<Hit> sweep(Scheme scheme) {
    // With no CRC a negated frame is a code word too, unless the code is shortened.
    boolean either =
        scheme.code().crc().width() == 0 && scheme.frameLength() < scheme.code().length();
    DecoderSettings settings =
        DecoderSettings.defaults().withAttempts(0).withRescue("off").withEitherPolarity(either);
    Decoder decoder = scheme.plan(engine, settings).get();
    Job[] jobs = Stream.generate(Job::new).limit(decoder.preferredBatch()).toArray(Job[]::new);
    List<Hit> hits = new ArrayList<>();
    int end = Math.min(values.length - length + 1, firstOffset + offsetCount);
    for (int start = firstOffset; start < end; start += jobs.length) {
      int count = Math.min(jobs.length, end - start);
      for (int i = 0; i < count; i++) {
        jobs[i].input(values, start + i);
      }
      decoder.decode(jobs, count, Supervisor.NONE);
      for (int i = 0; i < count; i++) {
        if (fits(jobs[i])) {
          hits.add(new Hit(start + i, jobs[i].esN0Db()));
        }
      }
    }
    return hits;
  }

  private static boolean fits(Job job) {
    return job.status() == Status.OK
        && BitSet.valueOf(job.payload()).cardinality() >= FrozenBitEvidence.LEAST_ONES;
  }

  /**
   * The starts of the best hits, in stream order. Two may overlap by 1/32 of a frame, as after a
   * timing slip.
   */
  private List<Integer> bestWithoutOverlap(List<Hit> hits) {
    TreeSet<Integer> starts = new TreeSet<>();
    int reach = length - length / 32;
    hits.stream()
        .sorted(Comparator.comparingDouble(hit -> -hit.esN0Db()))
        .map(Hit::start)
        .forEachOrdered(
            start -> {
              if (starts.size() < FRAMES_WANTED
                  && starts.subSet(start - reach, false, start + reach, false).isEmpty()) {
                starts.add(start);
              }
            });
    return List.copyOf(starts);
  }

  /**
   * The largest set of hits that lie whole frames apart. Short codes fit by chance here and there,
   * but if frames are sent back to back, the true starts still stand out in this way.
   */
  private List<Integer> onCommonestGrid(List<Hit> hits) {
    Map<Integer, List<Integer>> grids =
        hits.stream().map(Hit::start).collect(Collectors.groupingBy(start -> start % length));
    return grids.values().stream()
        .max(Comparator.comparingInt(List::size))
        .orElse(List.of())
        .stream()
        .limit(FRAMES_WANTED)
        .toList();
  }
}
