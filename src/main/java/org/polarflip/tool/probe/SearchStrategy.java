package org.polarflip.tool.probe;

import static org.polarflip.link.FramingSettings.COMPLEX;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.polarflip.decode.Engine;
import org.polarflip.frame.ComplexParts;
import org.polarflip.link.LinkSpec;
import org.polarflip.tool.probe.CandidateFrames.Method;

/**
 * Sets the order in which sample formats, frame starts, QPSK rotations and links are tried, the
 * cheapest first, and has each credible hit verified.
 */
final class SearchStrategy {
  /**
   * A beacon repeats one payload, which can never be certain. It is accepted only with a CRC of
   * this many bits.
   */
  private static final int BEACON_CRC_BITS = 16;

  /** The largest {@link LinkMatch#disagreement} with which a beacon is accepted. */
  private static final double BEACON_DISAGREEMENT = 0.05;

  /**
   * The rare designs are tried on this many sets of frames: those that the usual designs fitted
   * best.
   */
  private static final int RARE_DESIGN_SEARCHES = 4;

  private static final List<ComplexParts> AS_THEY_ARE = List.of(ComplexParts.IQ);

  /**
   * One entry of the plan.
   *
   * @param searcher made only when it is needed, since that is slow; empty if the sizes allow no
   *     link
   * @param thorough whether QPSK rotations, rare designs and every offset are tried for it too
   * @param signals the sample formats to try it on
   */
  record Candidate(Supplier<Optional<Searcher>> searcher, boolean thorough, List<Signal> signals) {}

  private record ThoroughSearch(Searcher searcher, List<Signal> signals) {}

  /** A search that was made with the usual designs, and how well the best of them fitted. */
  private record PastSearch(
      Searcher searcher,
      Signal signal,
      CandidateFrames frames,
      ComplexParts parts,
      double fitBits) {}

  private final SampleFormats formats;
  private final LinkSpec given;
  private final Engine engine;
  private final SearchLog searchLog;
  private final Function<SearchHit, Optional<Verification>> verifier;
  private final List<PastSearch> pastSearches = new ArrayList<>();
  private final List<ThoroughSearch> thoroughSearches = new ArrayList<>();
  private @Nullable SearchHit bestUncertain;

  SearchStrategy(
      SampleFormats formats,
      LinkSpec given,
      Engine engine,
      SearchLog searchLog,
      Function<SearchHit, Optional<Verification>> verifier) {
    this.formats = formats;
    this.given = given;
    this.engine = engine;
    this.searchLog = searchLog;
    this.verifier = verifier;
  }

  /**
   * Tries the usual designs on the frames that can be found without decoding.
   *
   * @return the verification of a hit that is beyond chance, or of a likely beacon
   */
  Optional<Verification> findQuickly(List<Candidate> candidates) {
    int firstThorough = thoroughSearches.size();
    for (Candidate candidate : candidates) {
      Optional<Searcher> searcher = candidate.searcher().get();
      if (searcher.isPresent() && candidate.thorough()) {
        thoroughSearches.add(new ThoroughSearch(searcher.get(), candidate.signals()));
      }
      Optional<Verification> verification =
          searcher.flatMap(s -> atKnownStarts(s, candidate.signals(), candidate.thorough()));
      if (verification.isPresent()) {
        return verification;
      }
    }
    return thoroughSearches.size() == firstThorough
        ? Optional.empty()
        : atKnownStarts(thoroughSearches.get(firstThorough).searcher(), formats.rare(), false);
  }

  /** Continues after {@link #findQuickly}, with the rare designs and at every offset. */
  Optional<Verification> findThoroughly() {
    Set<PastSearch> retried = new HashSet<>();
    Function<PastSearch, Optional<Verification>> retry =
        past -> retried.add(past) ? verifyBestFirst(withRareDesigns(past)) : Optional.empty();
    return first(bestFitting(), retry)
        .or(
            () ->
                first(
                    thoroughSearches,
                    m -> first(m.signals(), signal -> atAnyStart(m.searcher(), signal))))
        .or(() -> first(bestFitting(), retry))
        .or(() -> first(firstSearches(), retry));
  }

  /** The verification of the best hit that chance could explain, as a last resort. */
  Optional<Verification> verifyUncertainHit() {
    return Optional.ofNullable(bestUncertain).flatMap(verifier);
  }

  private static <T> Optional<Verification> first(
      List<T> choices, Function<T, Optional<Verification>> search) {
    return choices.stream().map(search).flatMap(Optional::stream).findFirst();
  }

  /**
   * Verifies hits until one holds. A wrong sample format can decode too, so ties are broken against
   * two such cases. The high bytes of wider numbers look like one part of complex symbols, and
   * signed bytes read as unsigned still decode but fit worse.
   */
  private Optional<Verification> verifyBestFirst(List<SearchHit> found) {
    Comparator<SearchHit> bestFirst =
        Comparator.<SearchHit>comparingDouble(one -> -one.match().score())
            .thenComparing(one -> one.signal().part() != null)
            .thenComparingDouble(one -> one.match().disagreement());
    return first(found.stream().sorted(bestFirst).toList(), verifier);
  }

  private Optional<Verification> atKnownStarts(
      Searcher searcher, List<Signal> signals, boolean tryRotations) {
    List<SearchHit> found = new ArrayList<>();
    for (Signal signal : signals) {
      FrameSplitter splitter = new FrameSplitter(signal, searcher, given);
      Iterator<CandidateFrames> splits =
          Stream.of(Method.values()).flatMap(splitter::split).iterator();
      for (boolean settled = false; !settled && splits.hasNext(); ) {
        Optional<SearchHit> hit = inAnyRotation(searcher, signal, splits.next(), tryRotations);
        hit.ifPresent(found::add);
        settled = hit.filter(one -> one.match().isConclusive()).isPresent();
      }
    }
    return verifyBestFirst(found);
  }

  private Optional<Verification> atAnyStart(Searcher searcher, Signal signal) {
    if (signal.stream().length < searcher.frameLength()) {
      return Optional.empty();
    }
    searchLog.note("frame starts", Method.EVERY_OFFSET.description());
    FrameSplitter splitter = new FrameSplitter(signal, searcher, given);
    return new FrameLocator(engine, signal.stream(), searcher.frameLength())
        .search(
            searcher.sweepSchemes(),
            starts ->
                inAnyRotation(
                        searcher,
                        signal,
                        splitter.at(Method.EVERY_OFFSET, starts),
                        searcher.fitsWhenRotated())
                    .flatMap(verifier));
  }

  private Optional<SearchHit> inAnyRotation(
      Searcher searcher, Signal signal, CandidateFrames frames, boolean tryRotations) {
    searchLog.note("sample types", formats.typeDescription(signal));
    searchLog.note("values", signal.description());
    searchLog.note("frame starts", frames.method().description());
    boolean mayRotate = tryRotations && signal.mayBeQpsk() && searcher.frameLength() % 2 == 0;
    List<SearchHit> found = new ArrayList<>();
    for (ComplexParts parts : mayRotate ? rotations() : AS_THEY_ARE) {
      Searcher.Result result = search(searcher, signal, frames.readAs(parts), false);
      searchLog.note("as QPSK", parts.label());
      if (formats.likely().contains(signal)) {
        pastSearches.add(new PastSearch(searcher, signal, frames, parts, result.fitBits()));
      }
      LinkMatch match = result.match();
      if (match != null && isCredible(new SearchHit(signal, frames, parts, false, match))) {
        found.add(new SearchHit(signal, frames, parts, false, match));
        if (match.isConclusive()) {
          break;
        }
      }
      if (searcher.fitsWhenRotated()
          && result.fitBits() < FrozenBitEvidence.chanceBits(frames.method())) {
        break;
      }
    }
    boolean rotationVaries = found.stream().filter(one -> one.match().checkBits() > 0).count() > 1;
    // With no CRC every rotation fits equally well, so the first is kept.
    return found.stream()
        .reduce((best, one) -> beats(one.match(), best.match()) ? one : best)
        .map(best -> new SearchHit(signal, frames, best.parts(), rotationVaries, best.match()));
  }

  /**
   * In an unlikely sample format only a CRC counts, since bytes that are read as the wrong type
   * have patterns that frozen bits may fit.
   */
  private Searcher.Result search(
      Searcher searcher, Signal signal, CandidateFrames frames, boolean rareDesigns) {
    Searcher.Result result = searcher.search(frames, rareDesigns);
    if (!formats.likely().contains(signal)) {
      LinkMatch match = result.match();
      return new Searcher.Result(match != null && match.checkBits() > 0 ? match : null, 0, null);
    }
    Optional.ofNullable(result.fittingCode())
        .ifPresent(code -> searchLog.noteFittingCode(code, result.fitBits()));
    return result;
  }

  private static boolean beats(LinkMatch one, LinkMatch best) {
    return one.checkBits() > 0 && one.score() > best.score();
  }

  private List<ComplexParts> rotations() {
    return Stream.concat(Stream.ofNullable(given.given(COMPLEX)), Stream.of(ComplexParts.values()))
        .filter(ComplexParts::isQpsk)
        .distinct()
        .toList();
  }

  private List<PastSearch> bestFitting() {
    return pastSearches.stream()
        .filter(past -> past.fitBits() > FrozenBitEvidence.chanceBits(past.frames().method()))
        .sorted(Comparator.comparingDouble(past -> -past.fitBits()))
        .limit(RARE_DESIGN_SEARCHES)
        .toList();
  }

  /** The likeliest searcher's first search of each sample format. */
  private List<PastSearch> firstSearches() {
    return thoroughSearches.stream()
        .limit(1)
        .flatMap(search -> search.signals().stream().flatMap(signal -> firstSearch(search, signal)))
        .toList();
  }

  private Stream<PastSearch> firstSearch(ThoroughSearch search, Signal signal) {
    return pastSearches.stream()
        .filter(past -> past.searcher().equals(search.searcher()) && past.signal().equals(signal))
        .limit(1);
  }

  private List<SearchHit> withRareDesigns(PastSearch past) {
    return Stream.ofNullable(
            search(past.searcher(), past.signal(), past.frames().readAs(past.parts()), true)
                .match())
        .map(match -> new SearchHit(past.signal(), past.frames(), past.parts(), false, match))
        .filter(this::isCredible)
        .toList();
  }

  /**
   * Whether a hit is worth verifying now. The best uncertain hit is kept for {@link
   * #verifyUncertainHit}.
   */
  private boolean isCredible(SearchHit hit) {
    LinkMatch match = hit.match();
    Method method = hit.frames().method();
    // If few of the evenly spaced frames decode, the spacing may be luck, so the hit is left to the
    // sweep. Presets are exempt back to back, since not every preset gets a sweep.
    boolean even =
        method == Method.RECURRING_SYNC_WORD
            || (method == Method.BACK_TO_BACK && !SearchPlan.fixesCode(match.link()));
    double fewShare = match.checkBits() > 0 ? 0.25 : 0.75;
    Demodulation demodulation = hit.signal().demodulation();
    fewShare /= demodulation == null ? 1 : demodulation.rotations();
    if (even && match.decodedFrames() <= fewShare * match.signs().size()) {
      return false;
    }
    if (match.certain()) {
      return true;
    }
    if (match.disagreement() > BEACON_DISAGREEMENT) {
      return false;
    }
    if (bestUncertain == null || match.checkBits() > bestUncertain.match().checkBits()) {
      bestUncertain = hit;
    }
    return match.checkBits() >= BEACON_CRC_BITS;
  }
}
