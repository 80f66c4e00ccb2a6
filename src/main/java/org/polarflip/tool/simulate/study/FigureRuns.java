package org.polarflip.tool.simulate.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.polarflip.code.Construction;
import org.polarflip.code.Crc;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.Scheme;
import org.polarflip.decode.guard.OperatingPoint;
import org.polarflip.tool.simulate.Assumptions;
import org.polarflip.tool.simulate.Channel;
import org.polarflip.tool.simulate.DecoderSpec;
import org.polarflip.tool.simulate.Point;
import org.polarflip.tool.simulate.Run;
import org.polarflip.tool.simulate.StopRule;

/**
 * What each figure simulates. Every curve ends at its first point below an error rate of about
 * 1e-4; the ends are fixed here, so that all shards of a run agree on them.
 */
final class FigureRuns {
  private record Code(int length, int payloadBits, Crc crc) {
    PolarCode at(double ebN0Db) {
      return PolarCode.builder(length, payloadBits)
          .crc(crc)
          .construction(Construction.GA, ebN0Db)
          .build();
    }
  }

  private record Place(Code code, double ebN0Db) {}

  private static final Code PAPER = new Code(1024, 512, Crc.CRC16);
  private static final double FIRST_DB = 1.5;
  private static final double STEP_DB = 0.25;

  /** Predicted SC error rates, each with the highest order whose bound is still above 1e-4. */
  private static final double[][] RATES_AND_ORDERS = {
    {0.5, 3}, {0.2, 3}, {0.08, 3}, {0.03, 2}, {0.01, 1}, {0.003, 1}
  };

  /** The paper's N, each followed by its values of K + r. */
  private static final int[][] ALPHA_CODES = {
    {256, 96, 128, 160}, {512, 192, 256, 288, 320}, {1024, 384, 512, 640}
  };

  private static final double[] ALPHA_RATES = {0.1, 0.02, 0.003, 0.0003};

  /** A mean rank needs more failures than an error rate needs errors. */
  private static final int FAILURES_PER_ERROR = 4;

  private final Assumptions assumptions;
  private final long seed;
  private final StopRule limits;
  private final Map<Place, Point> points = new HashMap<>();

  FigureRuns(Assumptions assumptions, long seed, StopRule limits) {
    this.assumptions = assumptions;
    this.seed = seed;
    this.limits = limits;
  }

  List<Run> of(Figure figure) {
    List<Run> runs = new ArrayList<>();
    switch (figure) {
      case IDEAL -> {
        runs.addAll(curves("ideal:order=0 4", "ideal:order=1 3.25", "ideal:order=2 2.75"));
        runs.addAll(curves("ideal:order=3 2.5", "ideal:order=4 2.25"));
        runs.addAll(scWithoutCrc());
      }
      case IDEAL_RATES -> List.of(341, 512, 683).forEach(k -> runs.addAll(againstSc(1024, k)));
      case IDEAL_LENGTHS -> List.of(512, 1024, 2048).forEach(n -> runs.addAll(againstSc(n, n / 2)));
      case BEST_ALPHA, MEAN_RANK -> runs.addAll(ranks());
      case ALPHA_EFFECT -> {
        runs.addAll(
            curves("dscflip:T=20 3", "dscflip:T=20:alpha=0.2 3", "dscflip:T=20:alpha=0.3 3"));
        runs.addAll(curves("dscflip:T=20:alpha=0.5 3", "dscflip:T=20:alpha=inf 3.25"));
        runs.addAll(scWithoutCrc());
      }
      case BUDGETS -> {
        runs.addAll(curves("dscflip:T=10:order=1 3.25"));
        runs.addAll(budgets());
        runs.addAll(curves("ideal:order=1 3.25", "ideal:order=2 2.75", "ideal:order=3 2.5"));
      }
      case COMPARISON -> {
        runs.addAll(curves("scflip:T=10 3.25"));
        runs.addAll(budgets());
        runs.addAll(curves("scl:L=2 3.25", "scl:L=4 2.75", "scl:L=16 2.5", "ldpc 2.75", "sc 4"));
      }
      case MEAN_ATTEMPTS -> runs.addAll(meanAttempts());
    }
    return runs;
  }

  private List<Run> budgets() {
    return curves("dscflip:T=10 3", "dscflip:T=50 2.75", "dscflip:T=400 2.5");
  }

  private List<Run> scWithoutCrc() {
    return sweep(new Code(1024, 512, Crc.NONE), "sc", 3.75, limits);
  }

  /** Each is a decoder and the last Eb/N0 of its curve, on the paper's code. */
  private List<Run> curves(String... curves) {
    return Arrays.stream(curves)
        .map(curve -> curve.split(" ", 2))
        .flatMap(curve -> sweep(PAPER, curve[0], Double.parseDouble(curve[1]), limits).stream())
        .toList();
  }

  /** It needs SC's failures, not the decoder's, so a tenth of the frames will do. */
  private List<Run> meanAttempts() {
    StopRule fewer = new StopRule(limits.errors(), (limits.frames() + 9) / 10);
    return List.of("scflip:T=10", "dscflip:T=10", "dscflip:T=50", "dscflip:T=400").stream()
        .flatMap(decoder -> sweep(PAPER, decoder, 3.5, fewer).stream())
        .toList();
  }

  private List<Run> sweep(Code code, String decoder, double lastDb, StopRule until) {
    List<Run> runs = new ArrayList<>();
    for (int step = 0; FIRST_DB + step * STEP_DB <= lastDb; step++) {
      runs.add(
          new Run(
              point(code, FIRST_DB + step * STEP_DB), List.of(DecoderSpec.parse(decoder)), until));
    }
    return runs;
  }

  private List<Run> againstSc(int length, int payloadBits) {
    List<Run> runs = new ArrayList<>();
    for (double[] rateAndOrder : RATES_AND_ORDERS) {
      List<DecoderSpec> orders = new ArrayList<>();
      for (int order = 0; order <= rateAndOrder[1]; order++) {
        orders.add(DecoderSpec.parse("ideal:order=" + order));
      }
      Code code = new Code(length, payloadBits, Crc.CRC16);
      runs.add(new Run(withScErrorRate(code, rateAndOrder[0]), orders, shorter(1)));
    }
    return runs;
  }

  private List<Run> ranks() {
    List<Run> runs = new ArrayList<>();
    for (int[] sizes : ALPHA_CODES) {
      for (int i = 1; i < sizes.length; i++) {
        Code code = new Code(sizes[0], sizes[i] - Crc.CRC16.width(), Crc.CRC16);
        for (double rate : ALPHA_RATES) {
          Point point = withScErrorRate(code, rate);
          runs.add(new Run(point, AlphaStudy.usualAlphas(point), shorter(FAILURES_PER_ERROR)));
        }
      }
    }
    return runs;
  }

  /** Figures with many codes give each a quarter of the frames. */
  private StopRule shorter(int errorFactor) {
    return new StopRule(
        Math.min(StopRule.MAX, limits.errors() * errorFactor), (limits.frames() + 3) / 4);
  }

  /** The code depends on the SNR, which depends on the code; two rounds settle both. */
  private Point withScErrorRate(Code code, double rate) {
    double ebN0Db = 2.5;
    for (int round = 0; round < 2; round++) {
      double esN0Db = OperatingPoint.withScErrorRate(code.at(ebN0Db), rate).esN0Db();
      ebN0Db = esN0Db - Channel.BPSK_AWGN.symbolGainDb(code.payloadBits(), code.length());
    }
    return point(code, Math.round(ebN0Db * 100) / 100.0);
  }

  private Point point(Code code, double ebN0Db) {
    return points.computeIfAbsent(
        new Place(code, ebN0Db),
        place ->
            new Point(Scheme.of(code.at(ebN0Db)), Channel.BPSK_AWGN, ebN0Db, assumptions, seed));
  }
}
