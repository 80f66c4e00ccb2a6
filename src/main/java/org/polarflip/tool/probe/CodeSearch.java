package org.polarflip.tool.probe;

import static org.polarflip.link.CodeSettings.BIT_REVERSED;
import static org.polarflip.link.CodeSettings.CRC;
import static org.polarflip.link.CodeSettings.LENGTH;
import static org.polarflip.link.CodeSettings.LSB_FIRST;
import static org.polarflip.link.CodeSettings.PAYLOAD_BITS;
import static org.polarflip.link.CodeSettings.POSITIVE_IS_ONE;
import static org.polarflip.link.CodeSettings.SYSTEMATIC;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.polarflip.code.Bits;
import org.polarflip.code.Crc;
import org.polarflip.code.MessageMap;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.Scheme;
import org.polarflip.decode.reference.SuccessiveCancellation;
import org.polarflip.link.ChainSettings;
import org.polarflip.link.LinkSpec;
import org.polarflip.tool.probe.SearchSpace.CodeLayout;

/**
 * Finds the code of frames whose starts are known.
 *
 * <p>There are thousands of combinations, but only the information positions and the bit order need
 * an SC pass of their own. The sign, systematic coding and the CRC are all checked on the code word
 * from that pass. A code whose frozen bits do not fit the first few frames is dropped early.
 */
final class CodeSearch implements Searcher {
  /** A code is first screened on about this many values, but on 3 to 8 frames. */
  private static final int SCREEN_VALUES = 8192;

  private static final int LEAST_SCREEN_FRAMES = 3;
  private static final int MOST_SCREEN_FRAMES = 8;

  /** The code words that SC finds if a positive value means 0, and if it means 1. */
  private record BothSigns(FittedCodeWord normal, FittedCodeWord inverted) {
    FittedCodeWord withSign(int sign) {
      return sign > 0 ? normal : inverted;
    }

    FittedCodeWord betterFit() {
      return inverted.fitBits() > normal.fitBits() ? inverted : normal;
    }
  }

  private final SearchSpace space;
  private final LinkSpec scrambler;
  private final LinkSpec given;
  private final SearchLog searchLog;
  private final CodeLayout example;
  private final Map<Object, CodeBitExtractor> extractors = new HashMap<>();

  /**
   * Searches a space that holds at least one code.
   *
   * @param scrambler a scrambler to assume as well, or the defaults for none
   * @param given the user's flags
   */
  CodeSearch(SearchSpace space, LinkSpec scrambler, LinkSpec given, SearchLog searchLog) {
    this.space = space;
    this.scrambler = scrambler;
    this.given = given;
    this.searchLog = searchLog;
    example = space.example().orElseThrow();
  }

  @Override
  public int frameLength() {
    return example.frameLength();
  }

  @Override
  public boolean fitsWhenRotated() {
    return space.isPlain() && scrambler.equals(LinkSpec.DEFAULTS);
  }

  @Override
  public LinkSpec example() {
    return example.link().overriddenBy(scrambler);
  }

  @Override
  public List<Scheme> sweepSchemes() {
    return FrameLocator.containingCodes(space, scrambler);
  }

  @Override
  public Result search(CandidateFrames candidate, boolean rareDesigns) {
    OneSearch search = new OneSearch(candidate);
    for (CodeDesign design : space.designs(rareDesigns)) {
      note(design, rareDesigns);
      search.tryAll(space.layouts(design));
      if (search.best != null && search.best.isConclusive()) {
        break;
      }
    }
    return new Result(search.best, search.bestFitBits, search.fittingCode);
  }

  private void note(CodeDesign design, boolean rareDesigns) {
    LinkSpec base = space.base();
    if (space.layouts(design).isEmpty()) {
      return;
    }
    searchLog.note("N", base.get(LENGTH));
    searchLog.note(
        "K, with and without the CRC in it",
        base.has(PAYLOAD_BITS) ? base.get(PAYLOAD_BITS) : "what the positions hold");
    searchLog.note("positions", design.description(base, rareDesigns));
    searchLog.note("scramblers", SearchPlan.valueOf(example(), ChainSettings.SCRAMBLER));
    space.crcs().forEach(crc -> searchLog.note("CRCs, wherever the frozen bits fit", crc));
    searchLog.note("conventions", "both signs");
    if (!given.has(BIT_REVERSED) || space.layouts(design).stream().anyMatch(this::hasOtherOrder)) {
      searchLog.note("conventions", "both bit orders");
    }
  }

  private boolean hasOtherOrder(CodeLayout layout) {
    return !layout.link().get(BIT_REVERSED).equals(given.get(BIT_REVERSED));
  }

  /** The state of the search of one set of frames, with the best result so far. */
  private final class OneSearch {
    private final CandidateFrames candidate;
    private final Set<List<Object>> seen = new HashSet<>();
    private final Map<Object, List<float[]>> extracted = new HashMap<>();
    private @Nullable LinkMatch best;
    private double bestFitBits;
    private @Nullable FittingCode fittingCode;

    OneSearch(CandidateFrames candidate) {
      this.candidate = candidate;
    }

    void tryAll(List<CodeLayout> layouts) {
      Map<List<Object>, List<BothSigns>> decoded = new HashMap<>();
      for (CodeLayout layout : layouts) {
        List<Object> key = List.of(layout.positions(), mapKey(layout));
        if (seen.add(List.of(key, layout.crcBits())) && (best == null || !best.isConclusive())) {
          List<BothSigns> codeWords = decoded.computeIfAbsent(key, unused -> decode(layout));
          searchLog.countSettings(codeWords.isEmpty() ? 2 : 0);
          for (LinkSpec link : codeWords.isEmpty() ? List.<LinkSpec>of() : space.linksOf(layout)) {
            searchLog.countSettings(2);
            keepIfBetter(
                layout.crcBits() > 0
                    ? matchByCrc(link, layout, codeWords)
                    : matchByFrozenBits(link, layout, codeWords));
          }
        }
      }
    }

    private void keepIfBetter(@Nullable LinkMatch match) {
      boolean tie = match != null && best != null && match.score() == best.score();
      if (match != null
          && (best == null
              || match.score() > best.score()
              || (tie && match.checkBits() == 0 && match.disagreement() < best.disagreement()))) {
        best = match;
      }
    }

    /** A key that is equal for layouts that extract the same code bits from a frame. */
    private Object mapKey(CodeLayout layout) {
      return space.hasFrozenValues() ? layout.link() : layout.link().get(BIT_REVERSED);
    }

    private float[] codeBits(CodeLayout layout, int frame) {
      Object key = mapKey(layout);
      List<float[]> done = extracted.computeIfAbsent(key, unused -> new ArrayList<>());
      if (done.size() == frame) {
        CodeBitExtractor extractor =
            extractors.computeIfAbsent(
                key,
                unused -> new CodeBitExtractor(layout.link().overriddenBy(scrambler).scheme()));
        done.add(extractor.codeBits(candidate.frames().get(frame)));
      }
      return done.get(frame);
    }

    /** Decodes all frames with SC; returns nothing if the screening frames do not fit the code. */
    private List<BothSigns> decode(CodeLayout layout) {
      int length = layout.link().get(LENGTH);
      int screen =
          Math.max(LEAST_SCREEN_FRAMES, Math.min(MOST_SCREEN_FRAMES, SCREEN_VALUES / length));
      SuccessiveCancellation sc =
          new SuccessiveCancellation(builder(layout, 0).crc(Crc.NONE).build(), false);
      List<BothSigns> codeWords = new ArrayList<>();
      int needed = Math.min(candidate.frames().size(), screen) < MOST_SCREEN_FRAMES ? 1 : 2;
      int fitting = 0;
      for (int i = 0; i < candidate.frames().size() && (fitting >= needed || i < screen); i++) {
        float[] values = codeBits(layout, i);
        FittedCodeWord codeWord =
            FittedCodeWord.of(sc, values, 1, layout.positions(), layout.shortened());
        codeWords.add(
            new BothSigns(
                codeWord,
                layout.shortened().isEmpty() && layout.positions().get(length - 1)
                    ? codeWord.inverted(length)
                    : FittedCodeWord.of(sc, values, -1, layout.positions(), layout.shortened())));
        fitting += codeWords.get(i).betterFit().isWorthCrcCheck() ? 1 : 0;
      }
      noteFit(layout, codeWords.stream().map(BothSigns::betterFit).toList());
      return fitting >= needed ? codeWords : List.of();
    }

    /** Keeps the code whose frozen bits fit best, to guide the search if no CRC passes. */
    private void noteFit(CodeLayout layout, List<FittedCodeWord> codeWords) {
      double fitBits =
          codeWords.stream()
              .mapToDouble(codeWord -> Math.max(0, codeWord.fitBits()))
              .average()
              .orElse(0);
      if (fitBits > bestFitBits) {
        bestFitBits = fitBits;
        FrozenBitEvidence evidence =
            new FrozenBitEvidence(codeWords, layout.positions(), candidate.method());
        fittingCode =
            new FittingCode(
                layout.link().overriddenBy(scrambler),
                codeWords,
                evidence.isBeyondChance(searchLog.settingsTried()));
      }
    }

    private @Nullable LinkMatch matchByCrc(
        LinkSpec link, CodeLayout layout, List<BothSigns> codeWords) {
      MessageMap map = messageMap(link, layout);
      List<Integer> signs = new ArrayList<>();
      CrcEvidence evidence = new CrcEvidence();
      double disagreement = 0;
      for (BothSigns both : codeWords) {
        int sign =
            map.syndrome(both.normal().x()) == 0
                ? 1
                : map.syndrome(both.inverted().x()) == 0 ? -1 : 0;
        signs.add(sign);
        if (sign != 0) {
          byte[] payload = new byte[Bits.bytesFor(link.get(PAYLOAD_BITS))];
          map.extract(both.withSign(sign).x().clone(), payload);
          evidence.add(payload);
          disagreement += both.withSign(sign).disagreement();
        }
      }
      searchLog.note("conventions", link.get(SYSTEMATIC) ? "systematic" : "not systematic");
      searchLog.note("conventions", (link.get(LSB_FIRST) ? "lowest" : "highest") + " bit first");
      int crcBits = layout.crcBits();
      boolean certain =
          evidence.isBeyondChance(crcBits, 2 * codeWords.size(), searchLog.settingsTried());
      return certain || evidence.isRepetitive()
          ? new LinkMatch(
              link.overriddenBy(scrambler),
              crcBits,
              signs,
              evidence.count(),
              disagreement / evidence.count(),
              certain)
          : null;
    }

    /** Judges a link that has no CRC. */
    private @Nullable LinkMatch matchByFrozenBits(
        LinkSpec link, CodeLayout layout, List<BothSigns> codeWords) {
      // Without a CRC the sign cannot be found. A sender with GNU Radio's bit order probably has
      // its sign too.
      boolean one =
          given.has(POSITIVE_IS_ONE) ? given.get(POSITIVE_IS_ONE) : link.get(BIT_REVERSED);
      int usual = one ? -1 : 1;
      int sign =
          countSatisfying(codeWords, -usual) > countSatisfying(codeWords, usual) ? -usual : usual;
      List<FittedCodeWord> signed = codeWords.stream().map(both -> both.withSign(sign)).toList();
      FrozenBitEvidence evidence =
          new FrozenBitEvidence(signed, layout.positions(), candidate.method());
      if (!evidence.isBeyondChance(searchLog.settingsTried())
          || !(space.isKnownToLackCrc() || evidence.usesEveryPosition())) {
        return null;
      }
      return new LinkMatch(
          link.overriddenBy(scrambler),
          0,
          signed.stream().map(codeWord -> codeWord.satisfiesFrozenBits() ? sign : 0).toList(),
          (int) countSatisfying(codeWords, sign),
          signed.stream().mapToDouble(FittedCodeWord::disagreement).average().orElseThrow(),
          true);
    }
  }

  private static long countSatisfying(List<BothSigns> codeWords, int sign) {
    return codeWords.stream().filter(both -> both.withSign(sign).satisfiesFrozenBits()).count();
  }

  /**
   * Reuses the layout's positions, since constructing a code is slow. If the payload fills them in
   * a listed order, only the link knows that order, and its code is built.
   */
  private static MessageMap messageMap(LinkSpec link, CodeLayout layout) {
    if (link.get(ChainSettings.FILLS_AS_LISTED)) {
      return link.scheme().code().messageMap();
    }
    return builder(layout, layout.crcBits())
        .crc(link.get(CRC))
        .systematic(link.get(SYSTEMATIC))
        .lsbFirst(link.get(LSB_FIRST))
        .build()
        .messageMap();
  }

  private static PolarCode.Builder builder(CodeLayout layout, int crcBits) {
    BitSet positions = layout.positions();
    return PolarCode.builder(layout.link().get(LENGTH), positions.cardinality() - crcBits)
        .infoPositions(positions.stream().toArray());
  }
}
