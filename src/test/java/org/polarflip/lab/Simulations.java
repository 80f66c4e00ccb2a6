package org.polarflip.lab;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.List;
import org.polarflip.code.Construction;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.Scheme;

/** Short ways for tests to run a simulation. */
final class Simulations {
  private Simulations() {}

  /** A code with CRC-16, built for its SNR, on the paper's channel. */
  static Point point(int length, int payloadBits, double ebN0Db) {
    return point(
        PolarCode.builder(length, payloadBits).construction(Construction.GA, ebN0Db).build(),
        ebN0Db);
  }

  static Point point(PolarCode code, double ebN0Db) {
    return new Point(Scheme.of(code), Channel.BPSK_AWGN, ebN0Db, Tuning.paper(), 1);
  }

  static Run run(Point point, Limits limits, String... decoders) {
    return new Run(point, Arrays.stream(decoders).map(DecoderSpec::parse).toList(), limits);
  }

  static Limits frames(long frames) {
    return new Limits(Limits.MAX, frames);
  }

  static List<Row> count(Run run) {
    return count(run, new Results(Shard.WHOLE), 2);
  }

  static List<Row> count(Run run, Results results, int workers) {
    return new MonteCarlo(workers).run(run, results, (rows, share) -> {});
  }

  /** Everything that a seed decides. */
  static List<String> counts(List<Row> rows) {
    return rows.stream()
        .map(
            row -> {
              Tally tally = row.tally().copy();
              tally.nanos = 0;
              return Csv.text(List.of(new Row(row.conditions(), row.decoder(), tally)))
                  + tally.rescuedAt;
            })
        .toList();
  }

  /** Holds a count within 3.5 standard deviations of another's, whose own noise counts too. */
  static void assertAgrees(double errors, double frames, Row row) {
    double rate = errors / frames;
    double deviation = Math.sqrt(rate * (1 - rate) * (1 / frames + 1.0 / row.tally().frames));
    assertEquals(rate, row.tally().errorRate(), 3.5 * deviation, row.decoder().toString());
  }
}
