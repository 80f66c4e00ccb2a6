package org.polarflip.probe;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.polarflip.code.Crc;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.Engine;
import org.polarflip.decode.Job;
import org.polarflip.decode.Status;
import org.polarflip.decode.Supervisor;

/**
 * Finds where code words start in a stream, before the code is known. It decodes every offset with
 * a code that has no CRC and contains the true one, and lets the guard say where a word fits better
 * than chance. That needs neither sign, CRC nor the exact positions. A word that is shifted by a
 * power of two still fits in part, so no offset is skipped, and the best fits win.
 */
public final class FrameLocator {
  /** Offsets times N that one sweep decodes, beyond the offsets of four frames. */
  private static final int WORK = 1 << 25;

  private static final int FRAMES_WANTED = 48;

  /** Padding and preambles such as 0101 are code words too, with next to no ones in u. */
  private static final int LEAST_ONES = 3;

  /** Frames at these starts, whose bits are in this order. */
  public record Located(List<Integer> starts, boolean bitReversed) {}

  private record Hit(int start, double esN0Db) {}

  private final SearchSpace space;
  private final Engine engine;
  private final float[] values;
  private final int length;
  private final int budget;
  private final int first;

  public FrameLocator(SearchSpace space, Engine engine, float[] values) {
    this.space = space;
    this.engine = engine;
    this.values = values;
    length = space.length();
    budget = Math.min(1 << 15, WORK / length) + 4 * length;
    first = Samples.strongestStretch(values, budget + length);
  }

  /** Offers sets of starts, the likeliest first, until one is taken; returns whether one was. */
  public boolean search(Predicate<Located> taker) {
    Set<Located> offered = new HashSet<>();
    for (BitSet positions : containingCodes()) {
      for (boolean reversed : space.bitReversed()) {
        List<Hit> hits = sweep(positions, reversed);
        for (List<Integer> starts : List.of(apart(hits), onCommonestGrid(hits))) {
          Located located = new Located(starts, reversed);
          if (!starts.isEmpty() && offered.add(located) && taker.test(located)) {
            return true;
          }
        }
      }
    }
    return false;
  }

  /** The usual designs with the usual CRC, then wider codes, which need a stronger signal. */
  private List<BitSet> containingCodes() {
    List<Integer> widths = space.crcs().stream().map(Crc::width).distinct().toList();
    List<BitSet> codes = new ArrayList<>();
    if (!space.positions().isEmpty()) {
      codes.add(set(space.positions().stream().mapToInt(Integer::intValue).toArray()));
      return codes;
    }
    for (int width : widths.size() == 1 ? widths : List.of(16, length < 128 ? 8 : 32)) {
      for (Design design : space.narrowed().designs()) {
        codes.add(set(space.positions(design, space.payloadBits(), width)));
      }
      BitSet union = new BitSet();
      for (Design design : space.designs()) {
        if (design.snrDb() % 2 == 0 && design.snrDb() <= 4) {
          union.or(set(space.positions(design, space.payloadBits(), width)));
        }
      }
      codes.add(union);
    }
    return codes.stream().filter(code -> !code.isEmpty()).distinct().toList();
  }

  private static BitSet set(int[] positions) {
    BitSet set = new BitSet();
    Arrays.stream(positions).forEach(set::set);
    return set;
  }

  private List<Hit> sweep(BitSet positions, boolean reversed) {
    PolarCode code =
        PolarCode.builder(length, positions.cardinality())
            .crc(Crc.NONE)
            .infoPositions(positions.stream().toArray())
            .bitReversed(reversed)
            .build();
    Decoder decoder = engine.plan(code, DecoderSettings.defaults().withAttempts(0)).get();
    Job[] jobs = Stream.generate(Job::new).limit(decoder.preferredBatch()).toArray(Job[]::new);
    List<Hit> hits = new ArrayList<>();
    int end = Math.min(values.length - length + 1, first + budget);
    for (int start = first; start < end; start += jobs.length) {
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
    return job.status() == Status.OK && BitSet.valueOf(job.payload()).cardinality() >= LEAST_ONES;
  }

  /** The best hits that do not overlap by more than a slip, in stream order. */
  private List<Integer> apart(List<Hit> hits) {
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

  /** Short codes fit by chance here and there; back to back, the true starts still stand out. */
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
