package org.polarflip.tool.probe;

import static org.polarflip.link.CodeSettings.LENGTH;
import static org.polarflip.link.CodeSettings.PAYLOAD_BITS;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.polarflip.code.Crc;
import org.polarflip.decode.Scheme;
import org.polarflip.link.LinkSpec;

/**
 * Finds the code of frames whose K is not known. It tries the rate 1/2 first.
 *
 * <p>A code of a higher rate contains those of lower rates, so it decodes their frames too, and
 * leaves its extra positions at 0. The positions that are in use then show how many the sender has.
 */
final class RateSearch implements Searcher {
  /** The rates besides 1/2 at which a code that contains the sender's is looked for. */
  private static final double[] RATES = {0.125, 0.25, 0.375, 0.625, 0.75, 0.875, 0.9375};

  /** Sizes are tried until the sender's is missed no more often than this. */
  private static final double MISSED_SHARE = 0.001;

  /** The most sizes that are tried above the smallest, and below it. They bound the time. */
  private static final int MOST_SIZES_ABOVE = 8;

  private static final int MOST_SIZES_BELOW = 4;

  /**
   * A CRC that starts at 0 passes with or without a payload's leading zeros, so two sizes may match
   * alike. The one of whole bytes is then far likelier.
   */
  private static final Comparator<LinkMatch> BETTER_LAST =
      Comparator.comparingDouble(LinkMatch::score).thenComparing(RateSearch::hasWholeBytes);

  /** A design, and the fewest positions with which it has all those that are in use. */
  private record Smallest(CodeDesign design, int size) {}

  private final SearchSpace space;
  private final LinkSpec scrambler;
  private final LinkSpec given;
  private final SearchLog searchLog;
  private final CodeSearch atHalfRate;
  private @Nullable List<CodeSearch> containingCodes;

  /** Takes the arguments of a {@link CodeSearch} at the rate 1/2. */
  RateSearch(SearchSpace space, LinkSpec scrambler, LinkSpec given, SearchLog searchLog) {
    this.space = space;
    this.scrambler = scrambler;
    this.given = given;
    this.searchLog = searchLog;
    atHalfRate = new CodeSearch(space, scrambler, given, searchLog);
  }

  /**
   * Made when first needed, since constructing codes is slow and most senders have the rate 1/2.
   */
  private List<CodeSearch> containingCodes() {
    if (containingCodes == null) {
      CodeDesign design = space.designs(false).get(0);
      // These only guide the search, so they stay out of its log.
      SearchLog unread = new SearchLog();
      containingCodes =
          DoubleStream.of(RATES)
              .mapToObj(rate -> space.ofSize(design, (int) (rate * space.base().get(LENGTH))))
              .map(sized -> sized.withOnly(Crc.NONE))
              .filter(sized -> sized.example().isPresent())
              .map(sized -> new CodeSearch(sized, scrambler, given, unread))
              .toList();
    }
    return containingCodes;
  }

  @Override
  public int frameLength() {
    return atHalfRate.frameLength();
  }

  @Override
  public boolean fitsWhenRotated() {
    return atHalfRate.fitsWhenRotated();
  }

  @Override
  public LinkSpec example() {
    return atHalfRate.example();
  }

  @Override
  public List<Scheme> sweepSchemes() {
    return atHalfRate.sweepSchemes();
  }

  @Override
  public Result search(CandidateFrames candidate, boolean rareDesigns) {
    Result half = atHalfRate.search(candidate, rareDesigns);
    if (half.match() != null) {
      return half;
    }
    searchLog.note("other rates", "wherever the frozen bits of a larger code fit");
    Result best = half;
    for (CodeSearch code : containingCodes()) {
      Result result = code.search(candidate, false);
      best = result.fitBits() > best.fitBits() ? result : best;
    }
    FittingCode fitting = best.fittingCode();
    if (fitting == null || best.fitBits() <= FrozenBitEvidence.chanceBits(candidate.method())) {
      return half;
    }
    // Half of a frame fits a code of a higher rate, which would be a misleading hint.
    FittingCode hint = given.has(LENGTH) ? fitting : half.fittingCode();
    return new Result(matchAtSizeOf(fitting, candidate, rareDesigns), best.fitBits(), hint);
  }

  private @Nullable LinkMatch matchAtSizeOf(
      FittingCode fitting, CandidateFrames candidate, boolean rareDesigns) {
    LinkMatch best = null;
    for (SearchSpace sized : likelySpaces(fitting, rareDesigns)) {
      LinkMatch match =
          new CodeSearch(sized, scrambler, given, searchLog).search(candidate, false).match();
      if (match != null
          && isCredible(match)
          && (best == null || BETTER_LAST.compare(match, best) > 0)) {
        best = match;
      }
      if (best != null && best.isConclusive() && hasWholeBytes(best)) {
        break;
      }
    }
    return best;
  }

  /** With no CRC a code of nearly the right size fits too, and so does half of a frame. */
  private boolean isCredible(LinkMatch match) {
    return match.checkBits() > 0 || (space.isKnownToLackCrc() && given.has(LENGTH));
  }

  private static boolean hasWholeBytes(LinkMatch match) {
    return match.link().get(PAYLOAD_BITS) % Byte.SIZE == 0;
  }

  /** The designs that need the fewest positions, each at the sizes that the sender's may have. */
  private List<SearchSpace> likelySpaces(FittingCode fitting, boolean rareDesigns) {
    BitSet used = fitting.usedPositions();
    List<Smallest> found = new ArrayList<>();
    int fewest = fitting.size();
    for (CodeDesign design : space.designs(rareDesigns)) {
      Optional<Smallest> smallest = smallest(design, used, fewest + MOST_SIZES_BELOW);
      smallest.ifPresent(found::add);
      fewest = Math.min(fewest, smallest.map(Smallest::size).orElse(fewest));
    }
    int most = fewest + MOST_SIZES_BELOW;
    return found.stream()
        .filter(smallest -> smallest.size() <= most)
        .sorted(Comparator.comparingInt(Smallest::size))
        .flatMap(
            smallest ->
                sizesNear(smallest.size(), used.cardinality())
                    .mapToObj(size -> space.ofSize(smallest.design(), size)))
        .filter(sized -> sized.example().isPresent())
        .toList();
  }

  private Optional<Smallest> smallest(CodeDesign design, BitSet used, int limit) {
    for (int size = used.cardinality(); size <= limit; ) {
      BitSet missing = (BitSet) used.clone();
      SearchSpace sized = space.ofSize(design, size);
      sized
          .withOnly(space.crcs().get(0))
          .example()
          .or(() -> sized.withOnly(Crc.NONE).example())
          .ifPresent(code -> missing.andNot(code.positions()));
      if (missing.isEmpty()) {
        return Optional.of(new Smallest(design, size));
      }
      size += missing.cardinality();
    }
    return Optional.empty();
  }

  /**
   * Text and padding leave some bits at 0 in every payload. If those lie at the sender's weakest
   * positions, its code is larger than it seems. It may also be a little smaller, since a design
   * ranks the positions by the rate, which depends on the CRC's length.
   */
  private static IntStream sizesNear(int size, int used) {
    double unusedShare = (size - used + 1.0) / (size + 1);
    double needed = Math.log(MISSED_SHARE) / Math.log(unusedShare);
    int above = (int) Math.max(1, Math.min(MOST_SIZES_ABOVE, needed));
    return IntStream.concat(
        IntStream.rangeClosed(size, size + above),
        IntStream.range(Math.max(used, size - MOST_SIZES_BELOW), size));
  }
}
