package org.polarflip.tool.simulate.baseline;

import java.util.Arrays;
import java.util.List;
import org.polarflip.tool.simulate.BitErrors;
import org.polarflip.tool.simulate.DecoderSpec;
import org.polarflip.tool.simulate.ErrorCounter;
import org.polarflip.tool.simulate.ErrorCounts;
import org.polarflip.tool.simulate.Genie;
import org.polarflip.tool.simulate.NoisyBatch;
import org.polarflip.tool.simulate.Point;

/** Counts for the ideal decoders and the alpha study, which share one oracle run a frame. */
public final class OracleCounters {
  private final Genie genie;
  private final Oracle oracle;
  private final FlipRank flipRank;
  private final List<Double> alphas;
  private final int[] orders;
  private final int[][] ranks;
  private long serial;
  private long nanos;

  public OracleCounters(Point point, List<DecoderSpec> decoders, int capacity) {
    alphas =
        decoders.stream()
            .filter(decoder -> decoder.kind() == DecoderSpec.Kind.RANK)
            .map(DecoderSpec::alpha)
            .toList();
    genie = new Genie(point.scheme());
    oracle = new Oracle(point.scheme().code(), point.assumptions().exact());
    flipRank =
        new FlipRank(
            point.scheme().code(),
            point.assumptions().exact(),
            alphas.stream().mapToDouble(Double::doubleValue).toArray());
    orders = new int[capacity];
    ranks = new int[capacity][alphas.size()];
  }

  public ErrorCounter ideal(int maxOrder, BitErrors bitErrors) {
    return (batch, counts) -> {
      runOracleOnce(batch, counts);
      for (int i = 0; i < batch.size(); i++) {
        if (orders[i] > maxOrder) {
          counts.frameErrors++;
          counts.bitErrors += bitErrors.ofPlainSc(batch, i);
        }
      }
    };
  }

  /** Counts SC's failures as errors, and ranks as extra attempts. */
  public ErrorCounter rank(double alpha) {
    int index = alphas.indexOf(alpha);
    return (batch, counts) -> {
      runOracleOnce(batch, counts);
      for (int i = 0; i < batch.size(); i++) {
        if (orders[i] > 0) {
          counts.frameErrors++;
          counts.retriedFrames++;
          counts.extraAttempts += ranks[i][index];
          counts.cappedFrames += ranks[i][index] >= FlipRank.CAP ? 1 : 0;
        }
      }
    };
  }

  private void runOracleOnce(NoisyBatch batch, ErrorCounts counts) {
    if (serial != batch.serial()) {
      serial = batch.serial();
      long start = ErrorCounter.nanos();
      for (int i = 0; i < batch.size(); i++) {
        examine(batch, i);
      }
      nanos = ErrorCounter.nanos() - start;
    }
    counts.nanos += nanos;
  }

  /** The code words of one frame share a budget, so their orders and ranks add up. */
  private void examine(NoisyBatch batch, int frame) {
    orders[frame] = 0;
    Arrays.fill(ranks[frame], 0);
    for (float[] signedLlrs : genie.signedLlrs(batch.symbols[frame], batch.llrs[frame])) {
      int order = oracle.order(signedLlrs);
      orders[frame] += order;
      if (order > 0 && !alphas.isEmpty()) {
        int[] found = flipRank.ranks(signedLlrs);
        Arrays.setAll(ranks[frame], a -> ranks[frame][a] + found[a]);
      }
    }
  }
}
