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
import org.polarflip.tool.probe.SearchSpace.Shape;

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
  private record Words(FittedCodeWord upright, FittedCodeWord inverted) {
    FittedCodeWord withSign(int sign) {
      return sign > 0 ? upright : inverted;
    }

    FittedCodeWord better() {
      return inverted.surplusBits() > upright.surplusBits() ? inverted : upright;
    }
  }

  private final SearchSpace space;
  private final LinkSpec scrambler;
  private final LinkSpec given;
  private final Trials trials;
  private final Shape sample;
  private final Map<Object, Unmapper> unmappers = new HashMap<>();

  /** For a space that has a code, with a scrambler on top or no setting. */
  CodeSearch(SearchSpace space, LinkSpec scrambler, LinkSpec given, Trials trials) {
    this.space = space;
    this.scrambler = scrambler;
    this.given = given;
    this.trials = trials;
    sample = space.sample().orElseThrow();
  }

  @Override
  public int frameLength() {
    return sample.frameLength();
  }

  @Override
  public boolean fitsWhenTurned() {
    return space.isPlain() && scrambler.equals(LinkSpec.DEFAULTS);
  }

  @Override
  public LinkSpec sample() {
    return sample.link().overriddenBy(scrambler);
  }

  @Override
  public List<Scheme> locators() {
    return FrameLocator.containingCodes(space, scrambler);
  }

  @Override
  public Result search(Cut cut, boolean widely) {
    Pass pass = new Pass(cut);
    for (Design design : space.designs(widely)) {
      note(design, widely);
      pass.tryAll(space.shapes(design));
      if (pass.best != null && pass.best.settles()) {
        break;
      }
    }
    return new Result(pass.best, pass.promise, pass.obeyed);
  }

  private void note(Design design, boolean widely) {
    LinkSpec base = space.base();
    if (space.shapes(design).isEmpty()) {
      return;
    }
    trials.note("N", base.get(LENGTH));
    trials.note(
        "K, with and without the CRC in it",
        base.has(PAYLOAD_BITS) ? base.get(PAYLOAD_BITS) : "what the positions hold");
    trials.note("positions", design.inWords(base, widely));
    trials.note("scramblers", ProbeSettings.valueOf(sample(), ChainSettings.SCRAMBLER));
    space.crcs().forEach(crc -> trials.note("CRCs, wherever the frozen bits fit", crc));
    trials.note("conventions", "both signs");
    if (!given.has(BIT_REVERSED) || space.shapes(design).stream().anyMatch(this::hasOtherOrder)) {
      trials.note("conventions", "both bit orders");
    }
  }

  private boolean hasOtherOrder(Shape shape) {
    return !shape.link().get(BIT_REVERSED).equals(given.get(BIT_REVERSED));
  }

  /** One search of one cut. */
  private final class Pass {
    private final Cut cut;
    private final Set<List<Object>> seen = new HashSet<>();
    private final Map<Object, List<float[]>> unmapped = new HashMap<>();
    private @Nullable Match best;
    private double promise;
    private @Nullable LinkSpec obeyed;

    Pass(Cut cut) {
      this.cut = cut;
    }

    void tryAll(List<Shape> shapes) {
      Map<List<Object>, List<Words>> decoded = new HashMap<>();
      for (Shape shape : shapes) {
        List<Object> key = List.of(shape.positions(), mapKey(shape));
        if (seen.add(List.of(key, shape.crcBits())) && (best == null || !best.settles())) {
          List<Words> words = decoded.computeIfAbsent(key, unused -> decode(shape));
          trials.add(words.isEmpty() ? 2 : 0);
          for (LinkSpec link : words.isEmpty() ? List.<LinkSpec>of() : space.linksOf(shape)) {
            trials.add(2);
            offer(shape.crcBits() > 0 ? byCrc(link, shape, words) : byFrozen(link, shape, words));
          }
        }
      }
    }

    private void offer(@Nullable Match match) {
      boolean tie = match != null && best != null && match.weight() == best.weight();
      if (match != null
          && (best == null
              || match.weight() > best.weight()
              || (tie && match.checkBits() == 0 && match.misfit() < best.misfit()))) {
        best = match;
      }
    }

    /** Equal for the shapes whose frames give the same code bits. */
    private Object mapKey(Shape shape) {
      return space.hasOffset() ? shape.link() : shape.link().get(BIT_REVERSED);
    }

    private float[] codeBits(Shape shape, int frame) {
      Object key = mapKey(shape);
      List<float[]> done = unmapped.computeIfAbsent(key, unused -> new ArrayList<>());
      if (done.size() == frame) {
        Unmapper unmapper =
            unmappers.computeIfAbsent(
                key, unused -> new Unmapper(shape.link().overriddenBy(scrambler).scheme()));
        done.add(unmapper.codeBits(cut.frames().get(frame)));
      }
      return done.get(frame);
    }

    /** Empty if the first frames do not fit. */
    private List<Words> decode(Shape shape) {
      int length = shape.link().get(LENGTH);
      int screen =
          Math.max(LEAST_SCREEN_FRAMES, Math.min(MOST_SCREEN_FRAMES, SCREEN_VALUES / length));
      SuccessiveCancellation sc =
          new SuccessiveCancellation(builder(shape, 0).crc(Crc.NONE).build(), false);
      List<Words> words = new ArrayList<>();
      int needed = Math.min(cut.frames().size(), screen) < MOST_SCREEN_FRAMES ? 1 : 2;
      int fitting = 0;
      for (int i = 0; i < cut.frames().size() && (fitting >= needed || i < screen); i++) {
        float[] values = codeBits(shape, i);
        FittedCodeWord word =
            FittedCodeWord.of(sc, values, 1, shape.positions(), shape.shortened());
        words.add(
            new Words(
                word,
                shape.shortened().isEmpty() && shape.positions().get(length - 1)
                    ? word.inverted(length)
                    : FittedCodeWord.of(sc, values, -1, shape.positions(), shape.shortened())));
        fitting += words.get(i).better().mayBeTrue() ? 1 : 0;
      }
      weigh(shape, words.stream().map(Words::better).toList());
      return fitting >= needed ? words : List.of();
    }

    private void weigh(Shape shape, List<FittedCodeWord> words) {
      double surplus =
          words.stream().mapToDouble(word -> Math.max(0, word.surplusBits())).average().orElse(0);
      if (surplus > promise) {
        promise = surplus;
        FrozenBits test = new FrozenBits(words, shape.positions(), cut.way());
        obeyed = test.isBeyondChance(trials.count()) ? shape.link().overriddenBy(scrambler) : null;
      }
    }

    private @Nullable Match byCrc(LinkSpec link, Shape shape, List<Words> words) {
      MessageMap map = messageMap(link, shape);
      List<Integer> signs = new ArrayList<>();
      Passes passes = new Passes();
      double misfit = 0;
      for (Words both : words) {
        int sign =
            map.syndrome(both.upright().x()) == 0
                ? 1
                : map.syndrome(both.inverted().x()) == 0 ? -1 : 0;
        signs.add(sign);
        if (sign != 0) {
          byte[] payload = new byte[Bits.bytesFor(link.get(PAYLOAD_BITS))];
          map.extract(both.withSign(sign).x().clone(), payload);
          passes.add(payload);
          misfit += both.withSign(sign).misfit();
        }
      }
      trials.note("conventions", link.get(SYSTEMATIC) ? "systematic" : "not systematic");
      trials.note("conventions", (link.get(LSB_FIRST) ? "lowest" : "highest") + " bit first");
      int crcBits = shape.crcBits();
      boolean certain = passes.beyondChance(crcBits, 2 * words.size(), trials.count());
      return certain || passes.repetitive()
          ? new Match(
              link.overriddenBy(scrambler),
              crcBits,
              signs,
              passes.count(),
              misfit / passes.count(),
              certain)
          : null;
    }

    private @Nullable Match byFrozen(LinkSpec link, Shape shape, List<Words> words) {
      // Nothing tells the sign either. Who sends in GNU Radio's order has its sign too.
      boolean one =
          given.has(POSITIVE_IS_ONE) ? given.get(POSITIVE_IS_ONE) : link.get(BIT_REVERSED);
      int usual = one ? -1 : 1;
      int sign = obeying(words, -usual) > obeying(words, usual) ? -usual : usual;
      List<FittedCodeWord> signed = words.stream().map(both -> both.withSign(sign)).toList();
      FrozenBits test = new FrozenBits(signed, shape.positions(), cut.way());
      if (!test.isBeyondChance(trials.count())
          || !(space.isKnownToLackCrc() || test.usesEveryPosition())) {
        return null;
      }
      return new Match(
          link.overriddenBy(scrambler),
          0,
          signed.stream().map(word -> word.obeys() ? sign : 0).toList(),
          (int) obeying(words, sign),
          signed.stream().mapToDouble(FittedCodeWord::misfit).average().orElseThrow(),
          true);
    }
  }

  private static long obeying(List<Words> words, int sign) {
    return words.stream().filter(both -> both.withSign(sign).obeys()).count();
  }

  /** Spares the construction, except where only the link itself knows the order of filling. */
  private static MessageMap messageMap(LinkSpec link, Shape shape) {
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

  private static PolarCode.Builder builder(Shape shape, int crcBits) {
    BitSet positions = shape.positions();
    return PolarCode.builder(shape.link().get(LENGTH), positions.cardinality() - crcBits)
        .infoPositions(positions.stream().toArray());
  }
}
