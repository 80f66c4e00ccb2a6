package org.polarflip.nr;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.Job;
import org.polarflip.decode.Scheme;
import org.polarflip.testing.Needs;
import org.polarflip.testing.NoisyFrames;
import org.polarflip.testing.OnVectors;
import org.polarflip.testing.TestData;

@OnVectors
class BroadcastRatesIT {
  @Test
  void aSearchLosesLittleMoreThanKnowingTheIndex() {
    Pbch sender = Frames.pbch(9, 5);
    double known = errorRate(sender, Frames.decoder(sender, 50), -8.5, 2000);
    double searched =
        errorRate(sender, Frames.decoder(Frames.pbch(9, Beam.SEARCH), 50), -8.5, 2000);
    assertTrue(searched < 1.8 * known, searched + " against " + known);
  }

  @Test
  void errorRatesAgreeWithThePublishedOnes() {
    Pbch scheme = new Pbch(Beam.PLAIN, false);
    int frames = 6000;
    for (String esN0Db : List.of("-9.0", "-8.0")) {
      double sc = published(1, esN0Db);
      // The published points rest on 1000 errors.
      double deviation = Math.sqrt(sc * (1 - sc) * (1.0 / frames + sc / 1000));
      double snr = Double.parseDouble(esN0Db);
      assertEquals(sc, errorRate(scheme, Frames.decoder(scheme, 0), snr, frames), 3 * deviation);
      Decoder flipping = Frames.decoder(scheme, 400);
      assertTrue(errorRate(scheme, flipping, snr, frames) <= published(8, esN0Db));
    }
  }

  private static double published(int listSize, String esN0Db) {
    return TestData.rows(Needs.shared("nr/published-bler.tsv")).stream()
        .filter(
            row -> row[0].equals("BCH") && row[3].equals("" + listSize) && row[4].equals(esN0Db))
        .mapToDouble(row -> Double.parseDouble(row[5]))
        .findFirst()
        .orElseThrow();
  }

  private static double errorRate(Scheme sender, Decoder decoder, double esN0Db, int count) {
    NoisyFrames source = new NoisyFrames(sender, Frames.broadcastEbN0Db(esN0Db), 4);
    List<NoisyFrames.Frame> frames = Stream.generate(source::next).limit(count).toList();
    Job[] jobs = frames.stream().map(frame -> new Job().input(frame.llrs(), 0)).toArray(Job[]::new);
    Frames.decode(decoder, jobs);
    int errors = 0;
    for (int i = 0; i < count; i++) {
      errors += Arrays.equals(frames.get(i).payload(), jobs[i].payload()) ? 0 : 1;
    }
    return (double) errors / count;
  }
}
