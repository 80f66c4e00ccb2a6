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
import org.polarflip.tool.probe.Cut.Way;

/** Tries readings, frame starts and links on a capture, the cheapest first. */
final class Prober {
  /** A beacon's one payload is believed if its CRC is this long, and the word fits this well. */
  private static final int BEACON_CRC_BITS = 16;

  private static final double BEACON_MISFIT = 0.05;

  /** The rare designs are tried on so many of the cuts that the usual ones fitted best. */
  private static final int WIDE_SEARCHES = 4;

  private static final List<ComplexParts> AS_THEY_ARE = List.of(ComplexParts.IQ);

  /**
   * A searcher that is made when its turn comes; empty if its sizes allow no link.
   *
   * @param main whether it also gets the rotations and the long searches
   * @param among the readings that it is for
   */
  record Candidate(Supplier<Optional<Searcher>> searcher, boolean main, List<Signal> among) {}

  private record Main(Searcher searcher, List<Signal> among) {}

  /** Frames in one form for one searcher, and how well its usual links fitted them. */
  private record Lead(
      Searcher searcher, Signal signal, Cut cut, ComplexParts parts, double promise) {}

  private final Signals signals;
  private final LinkSpec given;
  private final Engine engine;
  private final Trials trials;
  private final Function<Finding, Optional<Proof>> prover;
  private final List<Lead> leads = new ArrayList<>();
  private final List<Main> mains = new ArrayList<>();
  private @Nullable Finding doubtful;

  Prober(
      Signals signals,
      LinkSpec given,
      Engine engine,
      Trials trials,
      Function<Finding, Optional<Proof>> prover) {
    this.signals = signals;
    this.given = given;
    this.engine = engine;
    this.trials = trials;
    this.prover = prover;
  }

  /**
   * Tries the usual links where frames are known to start.
   *
   * @return the proof of a finding that is beyond chance, or of a beacon's that is likely
   */
  Optional<Proof> findQuickly(List<Candidate> candidates) {
    int firstMain = mains.size();
    for (Candidate candidate : candidates) {
      Optional<Searcher> searcher = candidate.searcher().get();
      if (searcher.isPresent() && candidate.main()) {
        mains.add(new Main(searcher.get(), candidate.among()));
      }
      Optional<Proof> proof =
          searcher.flatMap(s -> atKnownStarts(s, candidate.among(), candidate.main()));
      if (proof.isPresent()) {
        return proof;
      }
    }
    return mains.size() == firstMain
        ? Optional.empty()
        : atKnownStarts(mains.get(firstMain).searcher(), signals.rare(), false);
  }

  /** Goes on with what has been tried quickly: with the rarer designs, and at every offset. */
  Optional<Proof> findAtLength() {
    Set<Lead> widened = new HashSet<>();
    Function<Lead, Optional<Proof>> widen =
        lead -> widened.add(lead) ? proven(widely(lead)) : Optional.empty();
    return first(mostPromising(), widen)
        .or(() -> first(mains, m -> first(m.among(), signal -> atAnyStart(m.searcher(), signal))))
        .or(() -> first(mostPromising(), widen))
        .or(() -> first(plainest(), widen));
  }

  /** The proof of the best of the findings that were too weak to be returned. */
  Optional<Proof> doubtful() {
    return Optional.ofNullable(doubtful).flatMap(prover);
  }

  private static <T> Optional<Proof> first(List<T> choices, Function<T, Optional<Proof>> attempt) {
    return choices.stream().map(attempt).flatMap(Optional::stream).findFirst();
  }

  /**
   * Signed bytes read as unsigned keep their signs and decode too, but fit worse. The high bytes of
   * wider numbers pass for one part of complex symbols.
   */
  private Optional<Proof> proven(List<Finding> found) {
    Comparator<Finding> bestFirst =
        Comparator.<Finding>comparingDouble(one -> -one.match().weight())
            .thenComparing(one -> one.signal().part() != null)
            .thenComparingDouble(one -> one.match().misfit());
    return first(found.stream().sorted(bestFirst).toList(), prover);
  }

  private Optional<Proof> atKnownStarts(Searcher searcher, List<Signal> among, boolean turned) {
    List<Finding> found = new ArrayList<>();
    for (Signal signal : among) {
      Cutter cutter = new Cutter(signal, searcher, given);
      Iterator<Cut> cuts = Stream.of(Way.values()).flatMap(cutter::cuts).iterator();
      for (boolean settled = false; !settled && cuts.hasNext(); ) {
        Optional<Finding> finding = inAnyRotation(searcher, signal, cuts.next(), turned);
        finding.ifPresent(found::add);
        settled = finding.filter(one -> one.match().settles()).isPresent();
      }
    }
    return proven(found);
  }

  private Optional<Proof> atAnyStart(Searcher searcher, Signal signal) {
    if (signal.stream().length < searcher.frameLength()) {
      return Optional.empty();
    }
    trials.note("frame starts", Way.SWEEP.words());
    Cutter cutter = new Cutter(signal, searcher, given);
    return new FrameLocator(engine, signal.stream(), searcher.frameLength())
        .search(
            searcher.locators(),
            starts ->
                inAnyRotation(
                        searcher, signal, cutter.at(Way.SWEEP, starts), searcher.fitsWhenTurned())
                    .flatMap(prover));
  }

  private Optional<Finding> inAnyRotation(
      Searcher searcher, Signal signal, Cut cut, boolean turned) {
    trials.note("sample types", signals.typeInWords(signal));
    trials.note("values", signal.inWords());
    trials.note("frame starts", cut.way().words());
    boolean mayTurn = turned && signal.part() == null && searcher.frameLength() % 2 == 0;
    List<Finding> found = new ArrayList<>();
    for (ComplexParts parts : mayTurn ? rotations() : AS_THEY_ARE) {
      Searcher.Result result = search(searcher, signal, cut.readAs(parts), false);
      trials.note("as QPSK", parts.label());
      if (signals.likely().contains(signal)) {
        leads.add(new Lead(searcher, signal, cut, parts, result.promise()));
      }
      Match match = result.match();
      if (match != null && isCredible(new Finding(signal, cut, parts, false, match))) {
        found.add(new Finding(signal, cut, parts, false, match));
        if (match.settles()) {
          break;
        }
      }
      if (searcher.fitsWhenTurned() && result.promise() < FrozenBits.chanceBits(cut.way())) {
        break;
      }
    }
    boolean turns = found.stream().filter(one -> one.match().checkBits() > 0).count() > 1;
    // With no CRC every rotation fits alike, and the first stands.
    return found.stream()
        .reduce((best, one) -> beats(one.match(), best.match()) ? one : best)
        .map(best -> new Finding(signal, cut, best.parts(), turns, best.match()));
  }

  /** Bytes read as the wrong type have patterns that frozen bits may fit, but no CRC does. */
  private Searcher.Result search(Searcher searcher, Signal signal, Cut cut, boolean widely) {
    Searcher.Result result = searcher.search(cut, widely);
    if (!signals.likely().contains(signal)) {
      Match match = result.match();
      return new Searcher.Result(match != null && match.checkBits() > 0 ? match : null, 0, null);
    }
    Optional.ofNullable(result.obeyed()).ifPresent(code -> trials.fits(code, result.promise()));
    return result;
  }

  private static boolean beats(Match one, Match best) {
    return one.checkBits() > 0 && one.weight() > best.weight();
  }

  private List<ComplexParts> rotations() {
    return Stream.concat(Stream.ofNullable(given.given(COMPLEX)), Stream.of(ComplexParts.values()))
        .filter(ComplexParts::isQpsk)
        .distinct()
        .toList();
  }

  private List<Lead> mostPromising() {
    return leads.stream()
        .filter(lead -> lead.promise() > FrozenBits.chanceBits(lead.cut().way()))
        .sorted(Comparator.comparingDouble(lead -> -lead.promise()))
        .limit(WIDE_SEARCHES)
        .toList();
  }

  /** The first lead of each reading for the likeliest searcher. */
  private List<Lead> plainest() {
    return mains.stream()
        .limit(1)
        .flatMap(main -> main.among().stream().flatMap(signal -> firstLead(main, signal)))
        .toList();
  }

  private Stream<Lead> firstLead(Main main, Signal signal) {
    return leads.stream()
        .filter(lead -> lead.searcher().equals(main.searcher()) && lead.signal().equals(signal))
        .limit(1);
  }

  private List<Finding> widely(Lead lead) {
    return Stream.ofNullable(
            search(lead.searcher(), lead.signal(), lead.cut().readAs(lead.parts()), true).match())
        .map(match -> new Finding(lead.signal(), lead.cut(), lead.parts(), false, match))
        .filter(this::isCredible)
        .toList();
  }

  /** Keeps the best of those that are not, in case nothing better comes. */
  private boolean isCredible(Finding finding) {
    Match match = finding.match();
    Way way = finding.cut().way();
    // Where only a few frames pass, they may lie at even distances by luck, and a sweep will tell.
    // Not every preset gets one.
    boolean even =
        way == Way.REPEATED_WORD || (way == Way.GRID && !ProbeSettings.fixesCode(match.link()));
    int quarters = match.checkBits() > 0 ? 1 : 3;
    if (even && 4 * match.passes() <= quarters * match.signs().size()) {
      return false;
    }
    if (match.certain()) {
      return true;
    }
    if (match.misfit() > BEACON_MISFIT) {
      return false;
    }
    if (doubtful == null || match.checkBits() > doubtful.match().checkBits()) {
      doubtful = finding;
    }
    return match.checkBits() >= BEACON_CRC_BITS;
  }
}
