package org.polarflip.receiver;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.polarflip.receiver.Fixtures.SMALL;

import java.io.IOException;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.Status;
import org.polarflip.decode.vector.VectorEngine;
import org.polarflip.frame.FrameIntake;
import org.polarflip.frame.SoftFrame;
import org.polarflip.receiver.Fixtures.Collector;
import org.polarflip.testing.OnVectors;

/** Every frame gets one result, the same however many workers there are, and the counts add up. */
@OnVectors
class EveryFrameIT {
  private static final List<SoftFrame> FRAMES = Fixtures.frames(SMALL, 2.5, 300, 11);
  private static final Link VECTOR = new Link("", SMALL, Fixtures.SETTINGS, VectorEngine.best());

  // What one decoder makes of each frame, with no receiver around it.
  private static final List<String> VECTOR_ALONE =
      outcomesAlone(new Link("", SMALL, Fixtures.SETTINGS, VectorEngine.scalar()));
  private static final List<String> REFERENCE_ALONE = outcomesAlone(Fixtures.LINK);

  private static List<String> outcomesAlone(Link link) {
    Decoder decoder = link.newDecoder();
    return FRAMES.stream().map(frame -> Fixtures.outcome(decoder, frame)).toList();
  }

  @Property(tries = 25, seed = "1")
  void resultsDoNotDependOnWorkersBatchesOrPolls(
      @ForAll @IntRange(min = 1, max = 5) int workers,
      @ForAll @IntRange(min = 1, max = 400) int queue,
      @ForAll @IntRange(min = 1, max = 400) int perPoll,
      @ForAll boolean workersRead,
      @ForAll boolean ordered)
      throws IOException {
    Collector sink = new Collector();
    Statistics totals =
        Receiver.builder(VECTOR)
            .workers(workers)
            .queue(queue)
            .workersRead(workersRead)
            .ordered(ordered)
            .log(line -> {})
            .build()
            .run(Fixtures.source(FRAMES, perPoll), sink);

    if (!ordered) {
      sink.results.sort(Comparator.comparingLong(FrameResult::sequence));
    }
    sink.assertAccountsFor(FRAMES.size());
    assertEquals(VECTOR_ALONE, sink.results.stream().map(Fixtures::outcome).toList());
    assertTrue(totals.count(Counter.FRAMES_RESCUED) > 0 && totals.count(Status.CRC_FAILED) > 0);
  }

  @Property(tries = 60, seed = "2")
  void statusesAddUpUnderOverload(
      @ForAll @IntRange(min = 1, max = 4) int workers,
      @ForAll @IntRange(min = 1, max = 64) int queue,
      @ForAll @IntRange(min = 1, max = 20) int batch,
      @ForAll @IntRange(min = 0, max = 200) int deadlineTicks)
      throws IOException {
    AtomicLong clock = new AtomicLong(Long.MAX_VALUE - 100);
    Collector sink = new Collector();
    Receiver.builder(Fixtures.hooked("", SMALL, batch, jobs -> {}))
        .workers(workers)
        .queue(queue)
        .overload(Overload.SHED)
        .deadline(Duration.ofNanos(deadlineTicks))
        .clock(clock::incrementAndGet)
        .log(line -> {})
        .build()
        .run(Fixtures.source(FRAMES, 50), sink);

    sink.assertAccountsFor(FRAMES.size());
    for (FrameResult result : sink.results) {
      assertTrue(result.extraAttempts() <= Fixtures.SETTINGS.attempts());
      if (result.status() != Status.DROPPED && result.status() != Status.DEADLINE) {
        assertEquals(REFERENCE_ALONE.get((int) result.sequence()), Fixtures.outcome(result));
      }
    }
  }

  @Property(tries = 60, seed = "3")
  void statusesAddUpAtShutdown(
      @ForAll @IntRange(min = 1, max = 4) int workers,
      @ForAll @IntRange(min = 1, max = 200) int stopAfter,
      @ForAll Overload overload,
      @ForAll boolean workersRead,
      @ForAll boolean abort)
      throws IOException {
    Receiver receiver =
        Receiver.builder(Fixtures.hooked("", SMALL, 8, jobs -> {}))
            .workers(workers)
            .overload(overload)
            .workersRead(workersRead)
            .log(line -> {})
            .build();
    AtomicInteger sent = new AtomicInteger();
    FrameSource endless =
        new FrameSource() {
          @Override
          public boolean poll(FrameIntake intake) {
            intake.frame(FRAMES.get(sent.getAndIncrement()));
            if (sent.get() == stopAfter) {
              (abort ? (Runnable) receiver::abort : (Runnable) receiver::stop).run();
            }
            return true;
          }

          @Override
          public void flush(FrameIntake intake) {
            intake.frame(FRAMES.get(sent.getAndIncrement()));
          }
        };
    Collector sink = new Collector();
    receiver.run(endless, sink);

    sink.assertAccountsFor(stopAfter + 1);
    if (abort) {
      assertEquals(Status.DROPPED, sink.results.get(stopAfter).status());
    } else {
      assertEquals(
          REFERENCE_ALONE.subList(0, stopAfter + 1),
          sink.results.stream().map(Fixtures::outcome).toList());
    }
  }
}
