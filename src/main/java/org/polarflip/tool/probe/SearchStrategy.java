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

/** Tries readings, frame starts and links on a capture, the cheapest first. */
final class SearchStrategy {
  /** A beacon's one payload is believed if its CRC is this long, and the word fits this well. */
  private static final int BEACON_CRC_BITS = 16;

  private static final double BEACON_DISAGREEMENT = 0.05;

  /** The rare designs are tried on so many of the cuts that the usual ones fitted best. */
  private static final int RARE_DESIGN_SEARCHES = 4;

  private static final List<ComplexParts> AS_THEY_ARE = List.of(ComplexParts.IQ);

  /**
   * A searcher that is made when its turn comes; empty if its sizes allow no link.
   *
   * @param thorough whether it also gets the rotations and the long searches
   * @param signals the readings that it is for
   */
  record Candidate(Supplier<Optional<Searcher>> searcher, boolean thorough, List<Signal> signals) {}

  private record ThoroughSearch(Searcher searcher, List<Signal> signals) {}

  /** Frames in one form for one searcher, and how well its usual links fitted them. */
  private record Attempt(
      Searcher searcher,
      Signal signal,
      CandidateFrames frames,
      ComplexParts parts,
      double fitBits) {}

  private final SampleFormats signals;
  private final LinkSpec given;
  private final Engine engine;
  private final SearchLog trials;
  private final Function<SearchHit, Optional<Verification>> verifier;
  private final List<Attempt> attempts = new ArrayList<>();
  private final List<ThoroughSearch> thoroughSearches = new ArrayList<>();
  private @Nullable SearchHit bestUncertain;

  SearchStrategy(
      SampleFormats signals,
      LinkSpec given,
      Engine engine,
      SearchLog trials,
      Function<SearchHit, Optional<Verification>> prover) {
    this.signals = signals;
    this.given = given;
    this.engine = engine;
    this.trials = trials;
    this.verifier = prover;
  }

  /**
   * Tries the usual links where frames are known to start.
   *
   * @return the proof of a finding that is beyond chance, or of a beacon's that is likely
   */
  Optional<Verification> findQuickly(List<Candidate> candidates) {
    int firstMain = thoroughSearches.size();
    for (Candidate candidate : candidates) {
      Optional<Searcher> searcher = candidate.searcher().get();
      if (searcher.isPresent() && candidate.thorough()) {
        thoroughSearches.add(new ThoroughSearch(searcher.get(), candidate.signals()));
      }
      Optional<Verification> proof =
          searcher.flatMap(s -> atKnownStarts(s, candidate.signals(), candidate.thorough()));
      if (proof.isPresent()) {
        return proof;
      }
    }
    return thoroughSearches.size() == firstMain
        ? Optional.empty()
        : atKnownStarts(thoroughSearches.get(firstMain).searcher(), signals.rare(), false);
  }

  /** Goes on with what has been tried quickly: with the rarer designs, and at every offset. */
  Optional<Verification> findThoroughly() {
    Set<Attempt> widened = new HashSet<>();
    Function<Attempt, Optional<Verification>> widen =
        lead -> widened.add(lead) ? verifyBestFirst(withRareDesigns(lead)) : Optional.empty();
    return first(bestFitting(), widen)
        .or(
            () ->
                first(
                    thoroughSearches,
                    m -> first(m.signals(), signal -> atAnyStart(m.searcher(), signal))))
        .or(() -> first(bestFitting(), widen))
        .or(() -> first(firstAttempts(), widen));
  }

  /** The proof of the best of the findings that were too weak to be returned. */
  Optional<Verification> bestUncertain() {
    return Optional.ofNullable(bestUncertain).flatMap(verifier);
  }

  private static <T> Optional<Verification> first(
      List<T> choices, Function<T, Optional<Verification>> attempt) {
    return choices.stream().map(attempt).flatMap(Optional::stream).findFirst();
  }

  /**
   * Signed bytes read as unsigned keep their signs and decode too, but fit worse. The high bytes of
   * wider numbers pass for one part of complex symbols.
   */
  private Optional<Verification> verifyBestFirst(List<SearchHit> found) {
    Comparator<SearchHit> bestFirst =
        Comparator.<SearchHit>comparingDouble(one -> -one.match().score())
            .thenComparing(one -> one.signal().part() != null)
            .thenComparingDouble(one -> one.match().disagreement());
    return first(found.stream().sorted(bestFirst).toList(), verifier);
  }

  private Optional<Verification> atKnownStarts(
      Searcher searcher, List<Signal> among, boolean turned) {
    List<SearchHit> found = new ArrayList<>();
    for (Signal signal : among) {
      FrameSplitter cutter = new FrameSplitter(signal, searcher, given);
      Iterator<CandidateFrames> cuts = Stream.of(Method.values()).flatMap(cutter::split).iterator();
      for (boolean settled = false; !settled && cuts.hasNext(); ) {
        Optional<SearchHit> finding = inAnyRotation(searcher, signal, cuts.next(), turned);
        finding.ifPresent(found::add);
        settled = finding.filter(one -> one.match().isConclusive()).isPresent();
      }
    }
    return verifyBestFirst(found);
  }

  private Optional<Verification> atAnyStart(Searcher searcher, Signal signal) {
    if (signal.stream().length < searcher.frameLength()) {
      return Optional.empty();
    }
    trials.note("frame starts", Method.EVERY_OFFSET.description());
    FrameSplitter cutter = new FrameSplitter(signal, searcher, given);
    return new FrameLocator(engine, signal.stream(), searcher.frameLength())
        .search(
            searcher.sweepSchemes(),
            starts ->
                inAnyRotation(
                        searcher,
                        signal,
                        cutter.at(Method.EVERY_OFFSET, starts),
                        searcher.fitsWhenRotated())
                    .flatMap(verifier));
  }

  private Optional<SearchHit> inAnyRotation(
      Searcher searcher, Signal signal, CandidateFrames cut, boolean turned) {
    trials.note("sample types", signals.typeDescription(signal));
    trials.note("values", signal.description());
    trials.note("frame starts", cut.method().description());
    boolean mayTurn = turned && signal.part() == null && searcher.frameLength() % 2 == 0;
    List<SearchHit> found = new ArrayList<>();
    for (ComplexParts parts : mayTurn ? rotations() : AS_THEY_ARE) {
      Searcher.Result result = search(searcher, signal, cut.readAs(parts), false);
      trials.note("as QPSK", parts.label());
      if (signals.likely().contains(signal)) {
        attempts.add(new Attempt(searcher, signal, cut, parts, result.fitBits()));
      }
      LinkMatch match = result.match();
      if (match != null && isCredible(new SearchHit(signal, cut, parts, false, match))) {
        found.add(new SearchHit(signal, cut, parts, false, match));
        if (match.isConclusive()) {
          break;
        }
      }
      if (searcher.fitsWhenRotated()
          && result.fitBits() < FrozenBitEvidence.chanceBits(cut.method())) {
        break;
      }
    }
    boolean turns = found.stream().filter(one -> one.match().checkBits() > 0).count() > 1;
    // With no CRC every rotation fits alike, and the first stands.
    return found.stream()
        .reduce((best, one) -> beats(one.match(), best.match()) ? one : best)
        .map(best -> new SearchHit(signal, cut, best.parts(), turns, best.match()));
  }

  /** Bytes read as the wrong type have patterns that frozen bits may fit, but no CRC does. */
  private Searcher.Result search(
      Searcher searcher, Signal signal, CandidateFrames cut, boolean widely) {
    Searcher.Result result = searcher.search(cut, widely);
    if (!signals.likely().contains(signal)) {
      LinkMatch match = result.match();
      return new Searcher.Result(match != null && match.checkBits() > 0 ? match : null, 0, null);
    }
    Optional.ofNullable(result.fittingCode())
        .ifPresent(code -> trials.noteFittingCode(code, result.fitBits()));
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

  private List<Attempt> bestFitting() {
    return attempts.stream()
        .filter(lead -> lead.fitBits() > FrozenBitEvidence.chanceBits(lead.frames().method()))
        .sorted(Comparator.comparingDouble(lead -> -lead.fitBits()))
        .limit(RARE_DESIGN_SEARCHES)
        .toList();
  }

  /** The first lead of each reading for the likeliest searcher. */
  private List<Attempt> firstAttempts() {
    return thoroughSearches.stream()
        .limit(1)
        .flatMap(main -> main.signals().stream().flatMap(signal -> firstAttempt(main, signal)))
        .toList();
  }

  private Stream<Attempt> firstAttempt(ThoroughSearch main, Signal signal) {
    return attempts.stream()
        .filter(lead -> lead.searcher().equals(main.searcher()) && lead.signal().equals(signal))
        .limit(1);
  }

  private List<SearchHit> withRareDesigns(Attempt lead) {
    return Stream.ofNullable(
            search(lead.searcher(), lead.signal(), lead.frames().readAs(lead.parts()), true)
                .match())
        .map(match -> new SearchHit(lead.signal(), lead.frames(), lead.parts(), false, match))
        .filter(this::isCredible)
        .toList();
  }

  /** Keeps the best of those that are not, in case nothing better comes. */
  private boolean isCredible(SearchHit finding) {
    LinkMatch match = finding.match();
    Method way = finding.frames().method();
    // Where only a few frames pass, they may lie at even distances by luck, and a sweep will tell.
    // Not every preset gets one.
    boolean even =
        way == Method.RECURRING_SYNC_WORD
            || (way == Method.BACK_TO_BACK && !SearchPlan.fixesCode(match.link()));
    int quarters = match.checkBits() > 0 ? 1 : 3;
    if (even && 4 * match.decodedFrames() <= quarters * match.signs().size()) {
      return false;
    }
    if (match.certain()) {
      return true;
    }
    if (match.disagreement() > BEACON_DISAGREEMENT) {
      return false;
    }
    if (bestUncertain == null || match.checkBits() > bestUncertain.match().checkBits()) {
      bestUncertain = finding;
    }
    return match.checkBits() >= BEACON_CRC_BITS;
  }
}
