package org.polarflip.tool.monitor;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.polarflip.proto.v1.ReceiverStats;

/** The two histograms of soft values that the statistics carry. */
final class SoftValues {
  /** As stats.proto defines them. */
  private static final int BINS = 65;

  private SoftValues() {}

  /** Gives the target the histograms of all the parts together. */
  static ReceiverStats.Builder setToSum(ReceiverStats.Builder target, List<ReceiverStats> parts) {
    return target
        .clearSoftValuesOk()
        .clearSoftValuesLost()
        .addAllSoftValuesOk(sum(parts, ReceiverStats::getSoftValuesOkList))
        .addAllSoftValuesLost(sum(parts, ReceiverStats::getSoftValuesLostList));
  }

  static Map<String, List<Long>> json(ReceiverStats stats) {
    return Map.of("ok", stats.getSoftValuesOkList(), "lost", stats.getSoftValuesLostList());
  }

  private static List<Long> sum(
      List<ReceiverStats> parts, Function<ReceiverStats, List<Long>> histogram) {
    long[] sum = new long[BINS];
    for (ReceiverStats part : parts) {
      List<Long> bins = histogram.apply(part);
      for (int i = 0; bins.size() == BINS && i < BINS; i++) {
        sum[i] += bins.get(i);
      }
    }
    return Arrays.stream(sum).boxed().toList();
  }
}
