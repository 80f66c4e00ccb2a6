package org.polarflip.receiver;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotSame;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.polarflip.receiver.Fixtures.LINK;
import static org.polarflip.receiver.Fixtures.SMALL;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.polarflip.BadInputException;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.ReferenceEngine;
import org.polarflip.decode.Scheme;
import org.polarflip.decode.Status;
import org.polarflip.frame.SoftFrame;
import org.polarflip.receiver.Fixtures.Collector;
import org.polarflip.receiver.stats.Diagnosis;

class ReceiverTest {
  private final Collector sink = new Collector();
  private final List<String> log = new CopyOnWriteArrayList<>();

  private Receiver.Builder receiver(Link link) {
    return Receiver.builder(link).log(log::add);
  }

  @Test
  void aDecoderThatThrowsCostsOnlyTheFrameThatCausedIt() throws IOException {
    Link link =
        Fixtures.hooked(
            "",
            SMALL,
            8,
            jobs -> {
              if (jobs.stream().anyMatch(job -> job.request().metadata().containsKey("poison"))) {
                throw new IllegalStateException("broken");
              }
            });
    List<SoftFrame> frames = Fixtures.clean(40);
    frames.get(3).metadata(Map.of("poison", true));
    frames.get(21).metadata(Map.of("poison", true));
    Statistics totals =
        receiver(link).workersRead(true).build().run(Fixtures.source(frames, 8), sink);

    sink.assertAccountsFor(40);
    assertEquals(Status.DROPPED, sink.statuses().get(3));
    assertEquals(Status.DROPPED, sink.statuses().get(21));
    assertEquals(38, totals.count(Status.OK));
    assertEquals(2, totals.count(Counter.WORKER_ERRORS));
    assertEquals(1, log.size());
  }

  @Test
  void interleavedLinksStillFillBatches() throws IOException {
    Scheme other = Scheme.of(PolarCode.builder(128, 40).build());
    List<Integer> batches = new CopyOnWriteArrayList<>();
    Link first = Fixtures.hooked("", SMALL, 16, jobs -> batches.add(jobs.size()));
    Link second = Fixtures.hooked("b", other, 16, jobs -> batches.add(jobs.size()));
    List<SoftFrame> frames = new ArrayList<>();
    List<String> expected = new ArrayList<>();
    for (int i = 0; i < 64; i++) {
      Link link = i % 2 == 0 ? first : second;
      frames.add(Fixtures.frames(link.scheme(), 3, 1, i).get(0).link(link.name()));
      expected.add(Fixtures.outcome(link.newDecoder(), frames.get(i)));
    }
    batches.clear();
    receiver(first)
        .links(frame -> frame.link().isEmpty() ? first : second)
        .workersRead(true)
        .build()
        .run(Fixtures.source(frames, 64), sink);

    assertEquals(List.of(16, 16, 16, 16), batches);
    assertEquals(expected, sink.results.stream().map(Fixtures::outcome).toList());
    assertEquals("b", sink.results.get(1).link());
  }

  @Test
  void theDecoderCacheForgetsTheLinkUnusedForLongest() {
    DecoderCache cache = new DecoderCache(1 << 30);
    Link unused = Fixtures.hooked("unused", SMALL, 1, jobs -> {});
    Decoder forgotten = cache.decoderFor(unused);
    Decoder kept = cache.decoderFor(LINK);
    for (int i = 0; i < 70; i++) {
      cache.decoderFor(Fixtures.hooked("link " + i, SMALL, 1, jobs -> {}));
      assertSame(kept, cache.decoderFor(LINK));
    }
    assertNotSame(forgotten, cache.decoderFor(unused));
  }

  @Test
  void badInputIsCountedAndLoggedOnceAndTheRestDecodes() throws IOException {
    AtomicInteger polls = new AtomicInteger();
    FrameSource source =
        intake -> {
          intake.frame(new SoftFrame(new float[63]));
          intake.frame(Fixtures.clean(1).get(0).link("\u001b[2J"));
          intake.malformed("kind", "it is garbage");
          intake.gap(5);
          SoftFrame flawed = Fixtures.clean(1).get(0);
          flawed.values()[0] = Float.NaN;
          flawed.values()[1] *= Float.POSITIVE_INFINITY;
          intake.frame(flawed);
          if (polls.incrementAndGet() < 3) {
            throw new ArrayIndexOutOfBoundsException("a parser's fault");
          }
          return false;
        };
    Statistics totals = receiver(LINK).overload(Overload.SHED).build().run(source, sink);

    sink.assertAccountsFor(3);
    assertEquals(3, totals.count(Status.OK));
    assertEquals(6, totals.count(Counter.FRAMES_SKIPPED));
    assertEquals(5, totals.count(Counter.MALFORMED_MESSAGES));
    assertEquals(15, totals.count(Counter.GAP_VALUES));
    assertEquals(3, totals.count(Counter.NAN_VALUES));
    assertEquals(3, totals.count(Counter.INFINITE_VALUES));
    assertEquals(7, log.size(), log::toString);
    assertTrue(log.stream().noneMatch(line -> line.contains("\u001b")));
  }

  @Test
  void framesReadBeforeTheSourceFailsAreDelivered() {
    FrameSource failing =
        intake -> {
          Fixtures.clean(5).forEach(intake::frame);
          throw new IOException("the disk is gone");
        };
    IOException e =
        assertThrows(IOException.class, () -> receiver(LINK).build().run(failing, sink));

    assertEquals("the disk is gone", e.getMessage());
    sink.assertAccountsFor(5);
  }

  @Test
  void aSinkThatFailsEndsAnEndlessRunWithItsCause() {
    Receiver receiver = receiver(LINK).queue(4).build();
    FrameSource endless =
        intake -> {
          Fixtures.clean(9).forEach(intake::frame);
          return true;
        };
    FrameSink full =
        results -> {
          throw new IOException("no space");
        };

    assertEquals(
        "no space",
        assertThrows(IOException.class, () -> receiver.run(endless, full)).getMessage());
    assertEquals(0, receiver.statistics().pending());
  }

  @Test
  void theBudgetCanBeRaisedWhileRunning() throws IOException {
    SoftFrame hard = Fixtures.needing(4, Status.OK);
    Link timid = new Link("", SMALL, Fixtures.SETTINGS.withAttempts(1), ReferenceEngine.minSum());
    Receiver receiver = receiver(timid).build();
    Budget raised = new Budget(10, DecoderSettings.ANY_ORDER, Duration.ofHours(1));
    receiver.run(
        intake -> {
          intake.frame(hard);
          receiver.setBudget(raised);
          intake.frame(hard);
          return false;
        },
        sink);

    assertEquals(List.of(Status.CRC_FAILED, Status.OK), sink.statuses());
    assertThrows(
        BadInputException.class, () -> receiver.setBudget(new Budget(-1, 1, Duration.ZERO)));
    assertEquals(raised, receiver.statistics().state().budget());
  }

  @Test
  void aStrongSignalThatNeverPassesPointsToProbe() throws IOException {
    Scheme sent = Scheme.of(PolarCode.builder(256, 128).bitReversed(true).build());
    Scheme assumed = Scheme.of(PolarCode.builder(256, 128).build());
    Link link =
        new Link("", assumed, DecoderSettings.defaults().withAttempts(2), ReferenceEngine.minSum());

    receiver(link).build().run(Fixtures.source(Fixtures.frames(assumed, -20, 40, 1), 8), sink);
    assertEquals(List.of(Diagnosis.NOISE_ONLY.text()), log);
    log.clear();
    receiver(link).build().run(Fixtures.source(Fixtures.frames(assumed, 8, 40, 1), 8), sink);
    assertEquals(List.of(), log);

    for (int frames : new int[] {3, 40}) {
      log.clear();
      receiver(link).build().run(Fixtures.source(Fixtures.frames(sent, 8, frames, 1), 8), sink);
      assertEquals(1, log.size());
      assertTrue(log.get(0).contains("polarflip probe"));
    }
  }

  @Test
  void theSnrIsEbN0() throws IOException {
    Scheme scheme = Scheme.of(PolarCode.builder(1024, 256).build());
    Link link = new Link("", scheme, DecoderSettings.defaults(), ReferenceEngine.minSum());
    Statistics totals =
        receiver(link)
            .statisticsInterval(Duration.ofHours(1))
            .build()
            .run(Fixtures.source(Fixtures.frames(scheme, 5, 50, 1), 50), sink);

    assertEquals(5, totals.period().snrDb().orElseThrow(), 0.2);
  }

  @Test
  void aWarmUpLeavesNoTrace() throws IOException {
    AtomicInteger prepared = new AtomicInteger();
    Receiver receiver = receiver(LINK).build();
    Collector watching =
        new Collector() {
          @Override
          public Delivery prepare(List<FrameResult> batch) throws IOException {
            prepared.incrementAndGet();
            receiver.stop();
            return super.prepare(batch);
          }
        };
    receiver.warmUp(watching, Duration.ofHours(1));

    assertTrue(prepared.get() > 0);
    assertEquals(Collections.emptyList(), watching.results);
    assertEquals(0, receiver.statistics().count(Counter.FRAMES_IN));
    assertEquals(List.of(), log);
  }
}
