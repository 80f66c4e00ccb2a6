package org.polarflip.tool.monitor;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.polarflip.proto.v1.Latency;
import org.polarflip.proto.v1.LinkState;
import org.polarflip.proto.v1.LinkSummary;
import org.polarflip.proto.v1.ReceiverStats;
import org.polarflip.receiver.stats.Diagnosis;

class ReceiverWatchTest {
  private static final long SECOND = 1_000_000_000;

  private static ReceiverStats.Builder stats(String instance, int seconds, long ok) {
    return ReceiverStats.newBuilder()
        .setInstanceId(instance)
        .setUptimeNanos(seconds * SECOND)
        .setIntervalNanos(SECOND)
        .setLinkState(LinkState.LINK_STATE_CONNECTED)
        .setFramesIn(ok)
        .setFramesOk(ok);
  }

  private static Snapshot after(ReceiverStats.Builder... messages) {
    ReceiverWatch watch = new ReceiverWatch("tcp://127.0.0.1:1");
    for (ReceiverStats.Builder message : messages) {
      watch.accept(message.build(), 0);
    }
    return watch.snapshot(0);
  }

  @Test
  void inputIsNotMissedAtTheVeryStart() {
    assertEquals(Diagnosis.STARTING, after(stats("a", 0, 0)).diagnosis());
    assertEquals(Diagnosis.STARTING, after(stats("a", 0, 0), stats("a", 1, 0)).diagnosis());
    assertEquals(Diagnosis.NO_INPUT, after(stats("a", 0, 0), stats("a", 2, 0)).diagnosis());
  }

  @Test
  void norWhenASenderHasJustConnected() {
    ReceiverStats.Builder waiting = stats("a", 60, 0).setLinkState(LinkState.LINK_STATE_WAITING);
    assertEquals(Diagnosis.NO_SENDER, after(waiting).diagnosis());
    assertEquals(Diagnosis.STARTING, after(waiting, stats("a", 61, 0)).diagnosis());
    assertEquals(
        Diagnosis.NO_INPUT, after(waiting, stats("a", 61, 0), stats("a", 63, 0)).diagnosis());
  }

  @ParameterizedTest
  @CsvSource({
    // link, ok, crc_failed, no_signal, dropped, strong, malformed
    "CONNECTED, 990,  10,   0,   0,   5, 0, DECODING",
    "CONNECTED,  10,   0, 990,   0,   0, 0, DECODING",
    "WAITING,     0,   0,   0,   0,   0, 0, NO_SENDER",
    "CONNECTED,   0,   0,   0,   0,   0, 0, NO_INPUT",
    "LOST,       50,   0,   0,   0,   0, 0, SENDER_GONE",
    "CONNECTED,   0,   0,   0,   0,   0, 3, UNREADABLE_INPUT",
    "CONNECTED,   0,   9, 991,   0,   0, 0, NOISE_ONLY",
    "CONNECTED, 200, 800,   0,   0, 600, 0, WEAK_SIGNAL",
    "CONNECTED,   0, 500,   0,   0, 500, 0, WRONG_SETTINGS",
    "CONNECTED,   0, 200,   0, 800, 200, 0, WRONG_SETTINGS",
    "CONNECTED, 900,   0,   0, 100,   0, 0, OVERLOADED"
  })
  void diagnosesWhatHappenedLatelyAndNotTheGoodHoursBefore(
      String link,
      int ok,
      int failed,
      int noise,
      int dropped,
      int strong,
      int malformed,
      Diagnosis expected) {
    ReceiverStats.Builder now =
        stats("a", 5010, 1_000_000 + ok)
            .setLinkState(LinkState.valueOf("LINK_STATE_" + link))
            .setFramesCrcFailed(failed)
            .setFramesNoSignal(noise)
            .setFramesDropped(dropped)
            .setFramesStrongFailed(strong)
            .setMalformedMessages(malformed);
    assertEquals(expected, after(stats("a", 5000, 1_000_000), now).diagnosis());
  }

  @ParameterizedTest
  @CsvSource({
    // ok; of those rescued by flips, level and slip; sync word missed
    "1000,  80,   1,   0,   5, DECODING",
    "   3,   3,   0,   0,   0, DECODING",
    "1000,  20, 960,   0,   0, INTERFERENCE",
    "1000, 300, 200,  10,   0, INTERFERENCE",
    "1000,  50,  10, 400,   0, CARRIER_SLIPS",
    "1000, 500,   8,   3,   0, LOW_MARGIN",
    " 600,  10,   0,   0, 400, MISSED_SYNC"
  })
  void aLinkAtItsLimitIsToldWhy(
      int ok, int flip, int level, int slip, int missed, Diagnosis expected) {
    ReceiverStats.Builder now =
        stats("a", 10, ok)
            .setFramesRescued(flip + level + slip)
            .setFramesRescuedByFlip(flip)
            .setFramesRescuedByLevel(level)
            .setFramesRescuedBySlip(slip)
            .setFramesSyncMissed(missed);
    assertEquals(expected, after(now).diagnosis());
  }

  @Test
  void aSumNamesEachLinkOnce() {
    LinkSummary.Builder link =
        LinkSummary.newBuilder()
            .setPreset("nr-uci")
            .setCodeLength(256)
            .setPayloadBits(24)
            .setFrameLength(192)
            .setCrc("nr-crc11");
    Snapshot sum =
        Snapshot.sum(
            List.of(
                after(stats("a", 1, 1).addLinks(link)), after(stats("b", 1, 1).addLinks(link))));
    assertEquals(
        List.of(
            Map.of(
                "name",
                "",
                "preset",
                "nr-uci",
                "N",
                256,
                "K",
                24,
                "E",
                192,
                "crc",
                "nr-crc11",
                "modulation",
                "")),
        sum.json().get("links"));
  }

  @Test
  void ratesFollowTheReceiversClockAcrossMissedMessagesAndRestarts() {
    assertEquals(50, after(stats("a", 10, 100), stats("a", 14, 300)).rate(Total.FRAMES_OK));
    assertEquals(20, after(stats("a", 10, 100), stats("b", 2, 40)).rate(Total.FRAMES_OK));
  }

  @Test
  void aSlowLinkIsNotTakenForSilence() {
    Snapshot snapshot =
        after(stats("a", 10, 1), stats("a", 11, 2), stats("a", 12, 2), stats("a", 13, 2));
    assertEquals(Diagnosis.DECODING, snapshot.diagnosis());
  }

  @Test
  void aSilentReceiverKeepsItsTotalsAndLosesItsRates() {
    ReceiverWatch watch = new ReceiverWatch("x");
    assertEquals(Diagnosis.NO_RECEIVER, watch.snapshot(0).diagnosis());
    watch.accept(stats("a", 1, 70).setSnrDb(3).build(), 0);
    assertTrue(watch.snapshot(4 * SECOND).live());
    Snapshot late = watch.snapshot(6 * SECOND);
    assertEquals(Diagnosis.NO_RECEIVER, late.diagnosis());
    assertEquals(70, late.total(Total.FRAMES_OK));
    assertEquals(0, late.rate(Total.FRAMES_OK));
    assertFalse(late.json().containsKey("snr_db"));
  }

  @Test
  void aSumAddsCountsOnceAndTakesTheWorstLatency() {
    Snapshot first =
        after(
            stats("a", 1, 300).setSnrDb(2).setLatency(Latency.newBuilder().setP99Nanos(4_000_000)));
    Snapshot second =
        after(
            stats("b", 1, 100).setSnrDb(6).setLatency(Latency.newBuilder().setP99Nanos(1_000_000)));
    Snapshot sum = Snapshot.sum(List.of(first, second, first));
    assertEquals(400, sum.total(Total.FRAMES_OK));
    assertEquals(400, sum.rate(Total.FRAMES_IN));
    assertEquals(3, sum.snrDb());
    assertEquals(4, sum.latencyMillis(Latency::getP99Nanos));
  }

  @Test
  void theOffsetIsTheMeanOverTheReceiversThatSearch() {
    Snapshot locked = after(stats("c", 1, 900));
    Snapshot first = after(stats("a", 1, 300).setCarrierOffset(0.00001f));
    Snapshot second = after(stats("b", 1, 100).setCarrierOffset(0.00005f));
    assertEquals(
        0.00002, Snapshot.sum(List.of(first, second, locked)).json().get("carrier_offset"));
    assertEquals(null, locked.json().get("carrier_offset"));
  }

  @Test
  void softValuesAddUpOverTheLastSecondsAndOverReceivers() {
    Snapshot first =
        after(withValues("a", 1, 1000), withValues("a", 9, 20), withValues("a", 10, 3));
    // The message of second 9 marks the window's start, and tells of the time before it.
    assertEquals(3, first.stats().getSoftValuesLost(64));
    Snapshot second = after(withValues("b", 1, 400), withValues("b", 2, 50));
    Snapshot sum = Snapshot.sum(List.of(first, second));
    assertEquals(453, sum.stats().getSoftValuesLost(64));
    assertEquals(0, sum.stats().getSoftValuesOk(64));
  }

  private static ReceiverStats.Builder withValues(String instance, int seconds, long inEachBin) {
    return stats(instance, seconds, 0).addAllSoftValuesLost(Collections.nCopies(65, inEachBin));
  }

  @Test
  void thePanelRedrawsInPlaceAndObeysNoEscapeOfTheReceivers() {
    StringWriter out = new StringWriter();
    TextView view = new TextView(Monitor.Style.PANEL, new PrintWriter(out));
    List<Snapshot> snapshots =
        List.of(after(stats("a", 1, 300).setFramesDropped(100).setEngine("\033[2J")));
    view.show(snapshots, 0);
    String first = out.toString();
    view.show(snapshots, 0);
    long lines = first.chars().filter(character -> character == '\n').count();
    assertEquals(first + "\r\033[" + lines + "A" + first, out.toString());
    assertTrue(first.matches("(?s).*\\\\x1b\\[2J.*Overloaded.*ok +300 +75\\.0%.*"), first);
  }
}
