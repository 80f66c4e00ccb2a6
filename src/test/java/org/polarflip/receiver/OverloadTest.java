package org.polarflip.receiver;

import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.polarflip.decode.Status.DEADLINE;
import static org.polarflip.decode.Status.DROPPED;
import static org.polarflip.decode.Status.OK;
import static org.polarflip.receiver.Fixtures.SMALL;

import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.Scheme;
import org.polarflip.decode.Status;
import org.polarflip.frame.FrameIntake;
import org.polarflip.frame.SoftFrame;
import org.polarflip.receiver.Fixtures.Collector;
import org.polarflip.testing.Child;

/** Deadlines and full queues, with time and the worker's progress in the test's hands. */
class OverloadTest {
  private static final SoftFrame HARD = Fixtures.needing(4, OK);

  private final AtomicLong clock = new AtomicLong();
  private final CountDownLatch decoding = new CountDownLatch(1);
  private final CountDownLatch released = new CountDownLatch(1);
  private final Collector sink = new Collector();

  /** The only worker takes the first frame, and stands still while more happens. */
  private void whileDecoding(
      SoftFrame first, UnaryOperator<Receiver.Builder> settings, Consumer<FrameIntake> meanwhile)
      throws IOException {
    Link link =
        Fixtures.hooked(
            "",
            SMALL,
            1,
            jobs -> {
              decoding.countDown();
              Fixtures.await(released);
            });
    Receiver.Builder builder =
        Receiver.builder(link).workers(1).overload(Overload.SHED).clock(clock::get);
    settings
        .apply(builder)
        .build()
        .run(
            intake -> {
              intake.frame(first);
              Fixtures.await(decoding);
              meanwhile.accept(intake);
              released.countDown();
              return false;
            },
            sink);
  }

  @ParameterizedTest
  @CsvSource({"99, OK", "100, DEADLINE"})
  void flipsStopAtTheDeadline(long now, Status expected) throws IOException {
    whileDecoding(HARD, b -> b.deadline(Duration.ofNanos(100)), intake -> clock.set(now));

    assertEquals(List.of(expected), sink.statuses());
    assertEquals(now, sink.results.get(0).latencyNanos());
  }

  @Test
  void theDeadlineIsCheckedBetweenPasses() throws IOException {
    Receiver.builder(Fixtures.LINK)
        .workers(1)
        .workersRead(true)
        .deadline(Duration.ofNanos(9))
        .clock(clock::incrementAndGet)
        .build()
        .run(Fixtures.source(List.of(HARD), 1), sink);

    assertEquals(List.of(DEADLINE), sink.statuses());
    assertEquals(2, sink.results.get(0).extraAttempts());
  }

  @Test
  void aFrameWhoseDeadlinePassesInTheQueueIsNotDecoded() throws IOException {
    whileDecoding(
        Fixtures.clean(1).get(0),
        b -> b.deadline(Duration.ofNanos(100)),
        intake -> {
          Fixtures.clean(2).forEach(intake::frame);
          clock.set(100);
          Fixtures.clean(1).forEach(intake::frame);
        });

    assertEquals(List.of(OK, DROPPED, DROPPED, OK), sink.statuses());
  }

  @ParameterizedTest
  @CsvSource({"50, OK", "51, DEADLINE"})
  void flipsYieldToAFrameThatHasWaitedHalfItsTime(long now, Status expected) throws IOException {
    whileDecoding(
        HARD,
        b -> b.deadline(Duration.ofNanos(100)),
        intake -> {
          Fixtures.clean(1).forEach(intake::frame);
          clock.set(now);
        });

    assertEquals(List.of(expected, OK), sink.statuses());
  }

  @ParameterizedTest
  @CsvSource({"4, OK, 0", "5, DEADLINE, 0", "8, DEADLINE, 0", "11, DEADLINE, 3"})
  void flipsGoFirstAndThenTheOldestFrames(int waiting, Status first, int shed) throws IOException {
    whileDecoding(HARD, b -> b.queue(8), intake -> Fixtures.clean(waiting).forEach(intake::frame));

    sink.assertAccountsFor(1 + waiting);
    List<Status> statuses = sink.statuses();
    assertEquals(first, statuses.get(0));
    assertEquals(Collections.nCopies(shed, DROPPED), statuses.subList(1, 1 + shed));
    assertEquals(Collections.nCopies(waiting - shed, OK), statuses.subList(1 + shed, 1 + waiting));
  }

  @Test
  void metadataCountsAgainstTheQueuesBytes() throws IOException {
    Map<String, Object> megabyte = Map.of("blob", new byte[1 << 20]);
    whileDecoding(
        Fixtures.clean(1).get(0),
        b -> b.heapBytes(100 << 20),
        intake -> Fixtures.clean(22).forEach(frame -> intake.frame(frame.metadata(megabyte))));

    assertEquals(2, Collections.frequency(sink.statuses(), DROPPED));
  }

  @Test
  void theQueueOfLongFramesFitsTheHeap() {
    Scheme longest = Scheme.of(PolarCode.builder(32768, 16384).build());
    HeapLimits limits = HeapLimits.within(128 << 20, 1_000_000, 2, longest.frameLength());

    long queueBytes = 4L * longest.frameLength() * limits.queueFrames();
    assertTrue(queueBytes + 2 * limits.batchBytes() + 2 * limits.resultBytes() < 64 << 20);
  }

  @ParameterizedTest
  @CsvSource({"SHED", "WAIT"})
  void aStalledSinkStopsTheReadingAndLosesNoFrame(Overload overload) throws Exception {
    Receiver receiver =
        Receiver.builder(Fixtures.LINK)
            .workers(2)
            .queue(16)
            .overload(overload)
            .heapBytes(1 << 20)
            .build();
    Collector stalled =
        new Collector() {
          @Override
          public void accept(List<FrameResult> batch) {
            Fixtures.await(released);
            super.accept(batch);
          }
        };
    AtomicReference<Thread> reader = new AtomicReference<>();
    FrameSource frames = Fixtures.source(Collections.nCopies(5000, Fixtures.clean(1).get(0)), 10);
    Thread observer =
        new Thread(
            () -> {
              try {
                await()
                    .atMost(Child.PATIENCE)
                    .until(
                        () ->
                            reader.get() != null
                                && reader.get().getState() == Thread.State.WAITING);
                clock.set(receiver.statistics().pending());
              } finally {
                released.countDown();
              }
            });
    observer.start();
    receiver.run(
        intake -> {
          reader.set(Thread.currentThread());
          return frames.poll(intake);
        },
        stalled);
    observer.join();

    assertTrue(clock.get() > 0 && clock.get() < 500, "held " + clock.get());
    stalled.assertAccountsFor(5000);
  }

  @Test
  void withoutOrderASlowFrameHoldsNoOtherBack() throws IOException {
    Link link =
        Fixtures.hooked(
            "",
            SMALL,
            1,
            jobs -> {
              if (jobs.get(0).request().metadata().containsKey("slow")) {
                Fixtures.await(released);
              }
            });
    List<SoftFrame> frames = Fixtures.clean(2);
    frames.get(0).metadata(Map.of("slow", true));
    Receiver.builder(link)
        .workers(2)
        .ordered(false)
        .build()
        .run(
            Fixtures.source(frames, 2),
            results -> {
              sink.accept(results);
              released.countDown();
            });

    assertEquals(List.of(1L, 0L), sink.results.stream().map(FrameResult::sequence).toList());
  }

  @Test
  void aSingleFrameIsDecodedWhileTheSourceIsStillWaiting() throws IOException {
    Statistics totals =
        Receiver.builder(Fixtures.hooked("", SMALL, 64, jobs -> {}))
            .build()
            .run(
                intake -> {
                  intake.frame(HARD);
                  Fixtures.await(released);
                  return false;
                },
                results -> released.countDown());

    assertEquals(1, totals.count(OK));
  }
}
