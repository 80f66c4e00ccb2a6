package org.polarflip.tool.simulate.baseline;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.polarflip.tool.simulate.NoisyBatch;
import org.polarflip.tool.simulate.Run;
import org.polarflip.tool.simulate.Shard;
import org.polarflip.tool.simulate.Simulations;

class LdpcIT {
  @Test
  void thePapersCodeIsRegularWithGirthEight() {
    LdpcCode code = LdpcCode.of(1024);
    List<List<Integer>> neighbours = new ArrayList<>();
    IntStream.range(0, 1536).forEach(node -> neighbours.add(new ArrayList<>()));
    for (int edge = 0; edge < 3072; edge++) {
      neighbours.get(code.bitOf(edge)).add(1024 + edge / 6);
      neighbours.get(1024 + edge / 6).add(code.bitOf(edge));
    }
    for (int node = 0; node < 1536; node++) {
      assertEquals(node < 1024 ? 3 : 6, neighbours.get(node).stream().distinct().count());
    }
    assertEquals(
        8, IntStream.range(0, 1024).map(bit -> shortestCycle(neighbours, bit)).min().orElseThrow());
  }

  private static int shortestCycle(List<List<Integer>> neighbours, int start) {
    int[] depths = new int[neighbours.size()];
    Arrays.fill(depths, -1);
    depths[start] = 0;
    Deque<Integer> queue = new ArrayDeque<>(List.of(start));
    while (true) {
      int node = queue.remove();
      for (int next : neighbours.get(node)) {
        if (depths[next] > depths[node]) {
          return 2 * depths[next];
        }
        if (depths[next] < 0) {
          depths[next] = depths[node] + 1;
          queue.add(next);
        }
      }
    }
  }

  @Test
  void oddsDecodeTheFramesThatTheTanhRuleDecodes() {
    LdpcCode code = LdpcCode.of(256);
    BeliefPropagation decoder = new BeliefPropagation(code);
    NoisyBatch batch = new NoisyBatch(Simulations.point(256, 128, 2), 120);
    batch.fill(Shard.WHOLE, 0, 120);
    int lost = 0;
    for (int i = 0; i < batch.size(); i++) {
      float[] sent = batch.symbols[i];
      float[] llrs = batch.llrs[i];
      decoder.decode(sent, llrs);
      boolean right = decoder.wrongBits(256) == 0;
      double[] channel = IntStream.range(0, 256).mapToDouble(b -> sent[b] * llrs[b]).toArray();
      assertEquals(tanhRuleFindsZeros(code, channel), right, "frame " + i);
      lost += right ? 0 : 1;
    }
    assertTrue(lost > 5 && lost < 40, "lost " + lost);
  }

  private static boolean tanhRuleFindsZeros(LdpcCode code, double[] channel) {
    double[] messages = new double[3 * channel.length];
    double[] totals = channel.clone();
    for (int iteration = 0; iteration < BeliefPropagation.MAX_ITERATIONS; iteration++) {
      double[] beliefs = new double[messages.length];
      Arrays.setAll(beliefs, e -> Math.tanh((totals[code.bitOf(e)] - messages[e]) / 2));
      System.arraycopy(channel, 0, totals, 0, totals.length);
      for (int edge = 0; edge < messages.length; edge++) {
        double product = 1 - 2e-13;
        for (int other = edge / 6 * 6; other < edge / 6 * 6 + 6; other++) {
          product *= other == edge ? 1 : beliefs[other];
        }
        messages[edge] = Math.log((1 + product) / (1 - product));
        totals[code.bitOf(edge)] += messages[edge];
      }
      if (Arrays.stream(totals).allMatch(total -> total > 0)) {
        return true;
      }
    }
    return false;
  }

  /** Density evolution puts the threshold of the (3,6) ensemble at 1.11 dB. */
  @Test
  void aLongCodeStartsToWorkAtTheEnsemblesThreshold() {
    assertTrue(errorRate(0.8) > 0.8);
    assertTrue(errorRate(1.6) < 0.1);
  }

  private static double errorRate(double ebN0Db) {
    Run run =
        Simulations.run(Simulations.point(4096, 2048, ebN0Db), Simulations.frames(64), "ldpc");
    return Simulations.count(run).get(0).counts().errorRate();
  }
}
