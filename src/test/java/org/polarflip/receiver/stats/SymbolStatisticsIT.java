package org.polarflip.receiver.stats;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.polarflip.decode.RescuedBy;
import org.polarflip.frame.Framer;
import org.polarflip.frame.SoftFrame;
import org.polarflip.io.format.ResultMessages;
import org.polarflip.link.FramingSettings;
import org.polarflip.link.LinkSpec;
import org.polarflip.proto.v1.ReceiverStats;
import org.polarflip.receiver.Fixtures;
import org.polarflip.receiver.FrameResult;
import org.polarflip.receiver.Receiver;
import org.polarflip.receiver.Statistics;
import org.polarflip.testing.Bursts;
import org.polarflip.testing.Points;
import org.polarflip.testing.Specs;

class SymbolStatisticsIT {
  private final List<FrameResult> results = new ArrayList<>();

  /** Decodes a stream on a carrier of so many cycles a symbol and so many degrees. */
  private Statistics receive(
      String flags, String sent, double ebN0Db, double offset, double degrees) throws IOException {
    LinkSpec spec = Specs.of("-N 512 -K 256 " + flags);
    Bursts air = new Bursts(spec, Points.named(sent), ebN0Db, 1);
    air.maxOffset = -1;
    Framer framer = FramingSettings.framer(spec);
    List<SoftFrame> frames = new ArrayList<>();
    double phase = Math.toRadians(degrees);
    for (int frame = 0; frame < 24; frame++) {
      float[] parts = air.next().received();
      phase = Bursts.turn(parts, phase, offset);
      framer.push(parts, 0, parts.length, frames::add);
    }
    return Receiver.builder(spec.link())
        .log(line -> {})
        .build()
        .run(Fixtures.source(frames, 8), results::addAll);
  }

  @ParameterizedTest
  @CsvSource({
    // The receiver's flags; what is sent, at which Eb/N0, offset and angle
    "--modulation 16qam, qpsk, 14, 0, 0, WRONG_SETTINGS",
    "--modulation qpsk, 8psk, 12, 0, 0, WRONG_SETTINGS",
    "--modulation 8psk, qpsk, 14, 0, 0, WRONG_SETTINGS",
    "--modulation qpsk --carrier search, 8psk, 12, 0, 0, WRONG_SETTINGS",
    "--modulation qpsk --carrier search, 16qam, 12, 0, 0, WRONG_SETTINGS",
    "--modulation qpsk, qpsk, 7, 0.002, 0, CARRIER_UNLOCKED",
    "--modulation qpsk, qpsk, 7, 0, 45, CARRIER_UNLOCKED",
    "--modulation 16qam, 16qam, 11, 0.002, 0, CARRIER_UNLOCKED",
    "--modulation 16qam, 16qam, 11, 0, 30, CARRIER_UNLOCKED",
    "--preset robust, qpsk, 7, 0.001, 0, CARRIER_UNLOCKED",
    "--modulation qpsk --carrier search, qpsk, 7, 0.0097, 0, OFFSET_AT_LIMIT",
    "--modulation qpsk --carrier search, qpsk, 7, -0.03, 0, OFFSET_AT_LIMIT",
    "--modulation qpsk --carrier search, qpsk, 7, 0.005, 0, DECODING",
    "--modulation qpsk, qpsk, 0, 0, 0, WEAK_SIGNAL",
    "--modulation 16qam, 16qam, 2, 0, 0, WEAK_SIGNAL"
  })
  void theDiagnosisNamesTheCause(
      String flags, String sent, double ebN0Db, double offset, double degrees, Diagnosis expected)
      throws IOException {
    Statistics totals = receive(flags + " -T 8", sent, ebN0Db, offset, degrees);
    assertEquals(expected, Diagnosis.ofRun(totals), Summary.lines(totals).toString());
  }

  @Test
  void aSearchedLinkTellsItsOffsetAndItsRescues() throws IOException {
    Statistics totals = receive("--modulation qpsk --carrier search", "qpsk", 3.5, -0.004, 100);
    ReceiverStats stats = ResultMessages.statistics(totals);
    long rescued = results.stream().filter(one -> one.rescuedBy() == RescuedBy.CARRIER).count();
    assertTrue(rescued > 0);
    assertEquals(rescued, stats.getFramesRescuedByCarrier());
    assertTrue(
        stats.getFramesRescued() >= rescued && stats.getFramesRescued() < results.size() / 2);
    assertTrue(Summary.lines(totals).get(0).contains(rescued + " by carrier hypotheses"));
    assertEquals(-0.004, stats.getCarrierOffset(), 1e-4);
    assertEquals("qpsk", stats.getLinks(0).getModulation());
    assertEquals(List.of(), stats.getSoftValuesOkList());
  }

  @Test
  void aLockedLinkHasNoOffset() throws IOException {
    ReceiverStats stats =
        ResultMessages.statistics(receive("--modulation 16qam", "16qam", 9, 0, 0));
    assertEquals(24, stats.getFramesOk());
    assertFalse(stats.hasCarrierOffset());
  }
}
