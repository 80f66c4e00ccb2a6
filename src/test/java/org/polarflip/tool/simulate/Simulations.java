package org.polarflip.tool.simulate;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.List;
import org.polarflip.code.Construction;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.Scheme;
import org.polarflip.tool.simulate.report.Csv;
import org.polarflip.tool.simulate.run.MonteCarlo;
import org.polarflip.tool.simulate.run.Results;

/** Short ways for tests to run a simulation. */
public final class Simulations {
  private Simulations() {}

  /** A code with CRC-16, built for its SNR, on the paper's channel. */
  public static Point point(int length, int payloadBits, double ebN0Db) {
    return point(
        PolarCode.builder(length, payloadBits).construction(Construction.GA, ebN0Db).build(),
        ebN0Db);
  }

  public static Point point(PolarCode code, double ebN0Db) {
    return new Point(Scheme.of(code), Channel.BPSK_AWGN, ebN0Db, Assumptions.paper(), 1);
  }

  public static Run run(Point point, StopRule limits, String... decoders) {
    return new Run(point, Arrays.stream(decoders).map(DecoderSpec::parse).toList(), limits);
  }

  public static StopRule frames(long frames) {
    return new StopRule(StopRule.MAX, frames);
  }

  public static List<Row> count(Run run) {
    return count(run, new Results(Shard.WHOLE), 2);
  }

  public static List<Row> count(Run run, Results results, int workers) {
    return new MonteCarlo(workers).run(run, results, (rows, share) -> {});
  }

  /** Everything that a seed decides. */
  public static List<String> counts(List<Row> rows) {
    return rows.stream()
        .map(
            row -> {
              ErrorCounts counts = row.counts().copy();
              counts.nanos = 0;
              return Csv.text(List.of(new Row(row.conditions(), row.decoder(), counts)))
                  + counts.rescuedAt;
            })
        .toList();
  }

  /** Holds a count within 3.5 standard deviations of another's, whose own noise counts too. */
  public static void assertAgrees(double errors, double frames, Row row) {
    double rate = errors / frames;
    double deviation = Math.sqrt(rate * (1 - rate) * (1 / frames + 1.0 / row.counts().frames));
    assertEquals(rate, row.counts().errorRate(), 3.5 * deviation, row.decoder().toString());
  }
}
