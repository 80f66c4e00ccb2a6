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
 * Finds the code of frames that are already cut out. Only positions and bit order need a pass of SC
 * each; sign, systematic or not, and the CRC are all read from the word that it gives. A code whose
 * frozen bits hardly fit the first frames is left at that.
 */
final class CodeSearch implements Searcher {
  /** A code is first tried on about so many values, within these counts of frames. */
  private static final int SCREEN_VALUES = 8192;

  private static final int LEAST_SCREEN_FRAMES = 3;
  private static final int MOST_SCREEN_FRAMES = 8;

  /** A frame as SC decided it with positive for 0, and with positive for 1. */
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
  private final SearchLog trials;
  private final CodeLayout example;
  private final Map<Object, CodeBitExtractor> unmappers = new HashMap<>();

  /** For a space that has a code, with a scrambler on top or no setting. */
  CodeSearch(SearchSpace space, LinkSpec scrambler, LinkSpec given, SearchLog trials) {
    this.space = space;
    this.scrambler = scrambler;
    this.given = given;
    this.trials = trials;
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
  public Result search(CandidateFrames cut, boolean widely) {
    OneSearch pass = new OneSearch(cut);
    for (CodeDesign design : space.designs(widely)) {
      note(design, widely);
      pass.tryAll(space.layouts(design));
      if (pass.best != null && pass.best.isConclusive()) {
        break;
      }
    }
    return new Result(pass.best, pass.bestFitBits, pass.fittingCode);
  }

  private void note(CodeDesign design, boolean widely) {
    LinkSpec base = space.base();
    if (space.layouts(design).isEmpty()) {
      return;
    }
    trials.note("N", base.get(LENGTH));
    trials.note(
        "K, with and without the CRC in it",
        base.has(PAYLOAD_BITS) ? base.get(PAYLOAD_BITS) : "what the positions hold");
    trials.note("positions", design.description(base, widely));
    trials.note("scramblers", SearchPlan.valueOf(example(), ChainSettings.SCRAMBLER));
    space.crcs().forEach(crc -> trials.note("CRCs, wherever the frozen bits fit", crc));
    trials.note("conventions", "both signs");
    if (!given.has(BIT_REVERSED) || space.layouts(design).stream().anyMatch(this::hasOtherOrder)) {
      trials.note("conventions", "both bit orders");
    }
  }

  private boolean hasOtherOrder(CodeLayout shape) {
    return !shape.link().get(BIT_REVERSED).equals(given.get(BIT_REVERSED));
  }

  /** One search of one cut. */
  private final class OneSearch {
    private final CandidateFrames cut;
    private final Set<List<Object>> seen = new HashSet<>();
    private final Map<Object, List<float[]>> unmapped = new HashMap<>();
    private @Nullable LinkMatch best;
    private double bestFitBits;
    private @Nullable LinkSpec fittingCode;

    OneSearch(CandidateFrames cut) {
      this.cut = cut;
    }

    void tryAll(List<CodeLayout> shapes) {
      Map<List<Object>, List<BothSigns>> decoded = new HashMap<>();
      for (CodeLayout shape : shapes) {
        List<Object> key = List.of(shape.positions(), mapKey(shape));
        if (seen.add(List.of(key, shape.crcBits())) && (best == null || !best.isConclusive())) {
          List<BothSigns> words = decoded.computeIfAbsent(key, unused -> decode(shape));
          trials.countSettings(words.isEmpty() ? 2 : 0);
          for (LinkSpec link : words.isEmpty() ? List.<LinkSpec>of() : space.linksOf(shape)) {
            trials.countSettings(2);
            keepIfBetter(
                shape.crcBits() > 0
                    ? matchByCrc(link, shape, words)
                    : matchByFrozenBits(link, shape, words));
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

    /** Equal for the shapes whose frames give the same code bits. */
    private Object mapKey(CodeLayout shape) {
      return space.hasFrozenValues() ? shape.link() : shape.link().get(BIT_REVERSED);
    }

    private float[] codeBits(CodeLayout shape, int frame) {
      Object key = mapKey(shape);
      List<float[]> done = unmapped.computeIfAbsent(key, unused -> new ArrayList<>());
      if (done.size() == frame) {
        CodeBitExtractor unmapper =
            unmappers.computeIfAbsent(
                key, unused -> new CodeBitExtractor(shape.link().overriddenBy(scrambler).scheme()));
        done.add(unmapper.codeBits(cut.frames().get(frame)));
      }
      return done.get(frame);
    }

    /** Empty if the first frames do not fit. */
    private List<BothSigns> decode(CodeLayout shape) {
      int length = shape.link().get(LENGTH);
      int screen =
          Math.max(LEAST_SCREEN_FRAMES, Math.min(MOST_SCREEN_FRAMES, SCREEN_VALUES / length));
      SuccessiveCancellation sc =
          new SuccessiveCancellation(builder(shape, 0).crc(Crc.NONE).build(), false);
      List<BothSigns> words = new ArrayList<>();
      int needed = Math.min(cut.frames().size(), screen) < MOST_SCREEN_FRAMES ? 1 : 2;
      int fitting = 0;
      for (int i = 0; i < cut.frames().size() && (fitting >= needed || i < screen); i++) {
        float[] values = codeBits(shape, i);
        FittedCodeWord word =
            FittedCodeWord.of(sc, values, 1, shape.positions(), shape.shortened());
        words.add(
            new BothSigns(
                word,
                shape.shortened().isEmpty() && shape.positions().get(length - 1)
                    ? word.inverted(length)
                    : FittedCodeWord.of(sc, values, -1, shape.positions(), shape.shortened())));
        fitting += words.get(i).betterFit().isWorthCrcCheck() ? 1 : 0;
      }
      noteFit(shape, words.stream().map(BothSigns::betterFit).toList());
      return fitting >= needed ? words : List.of();
    }

    private void noteFit(CodeLayout shape, List<FittedCodeWord> words) {
      double surplus =
          words.stream().mapToDouble(word -> Math.max(0, word.fitBits())).average().orElse(0);
      if (surplus > bestFitBits) {
        bestFitBits = surplus;
        FrozenBitEvidence test = new FrozenBitEvidence(words, shape.positions(), cut.method());
        fittingCode =
            test.isBeyondChance(trials.settingsTried())
                ? shape.link().overriddenBy(scrambler)
                : null;
      }
    }

    private @Nullable LinkMatch matchByCrc(LinkSpec link, CodeLayout shape, List<BothSigns> words) {
      MessageMap map = messageMap(link, shape);
      List<Integer> signs = new ArrayList<>();
      CrcEvidence passes = new CrcEvidence();
      double misfit = 0;
      for (BothSigns both : words) {
        int sign =
            map.syndrome(both.normal().x()) == 0
                ? 1
                : map.syndrome(both.inverted().x()) == 0 ? -1 : 0;
        signs.add(sign);
        if (sign != 0) {
          byte[] payload = new byte[Bits.bytesFor(link.get(PAYLOAD_BITS))];
          map.extract(both.withSign(sign).x().clone(), payload);
          passes.add(payload);
          misfit += both.withSign(sign).disagreement();
        }
      }
      trials.note("conventions", link.get(SYSTEMATIC) ? "systematic" : "not systematic");
      trials.note("conventions", (link.get(LSB_FIRST) ? "lowest" : "highest") + " bit first");
      int crcBits = shape.crcBits();
      boolean certain = passes.isBeyondChance(crcBits, 2 * words.size(), trials.settingsTried());
      return certain || passes.isRepetitive()
          ? new LinkMatch(
              link.overriddenBy(scrambler),
              crcBits,
              signs,
              passes.count(),
              misfit / passes.count(),
              certain)
          : null;
    }

    private @Nullable LinkMatch matchByFrozenBits(
        LinkSpec link, CodeLayout shape, List<BothSigns> words) {
      // Nothing tells the sign either. Who sends in GNU Radio's order has its sign too.
      boolean one =
          given.has(POSITIVE_IS_ONE) ? given.get(POSITIVE_IS_ONE) : link.get(BIT_REVERSED);
      int usual = one ? -1 : 1;
      int sign = countSatisfying(words, -usual) > countSatisfying(words, usual) ? -usual : usual;
      List<FittedCodeWord> signed = words.stream().map(both -> both.withSign(sign)).toList();
      FrozenBitEvidence test = new FrozenBitEvidence(signed, shape.positions(), cut.method());
      if (!test.isBeyondChance(trials.settingsTried())
          || !(space.isKnownToLackCrc() || test.usesEveryPosition())) {
        return null;
      }
      return new LinkMatch(
          link.overriddenBy(scrambler),
          0,
          signed.stream().map(word -> word.satisfiesFrozenBits() ? sign : 0).toList(),
          (int) countSatisfying(words, sign),
          signed.stream().mapToDouble(FittedCodeWord::disagreement).average().orElseThrow(),
          true);
    }
  }

  private static long countSatisfying(List<BothSigns> words, int sign) {
    return words.stream().filter(both -> both.withSign(sign).satisfiesFrozenBits()).count();
  }

  /** Spares the construction, except where only the link itself knows the order of filling. */
  private static MessageMap messageMap(LinkSpec link, CodeLayout shape) {
    if (link.get(ChainSettings.FILLS_AS_LISTED)) {
      return link.scheme().code().messageMap();
    }
    return builder(shape, shape.crcBits())
        .crc(link.get(CRC))
        .systematic(link.get(SYSTEMATIC))
        .lsbFirst(link.get(LSB_FIRST))
        .build()
        .messageMap();
  }

  private static PolarCode.Builder builder(CodeLayout shape, int crcBits) {
    BitSet positions = shape.positions();
    return PolarCode.builder(shape.link().get(LENGTH), positions.cardinality() - crcBits)
        .infoPositions(positions.stream().toArray());
  }
}
