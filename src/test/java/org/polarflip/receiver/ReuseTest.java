package org.polarflip.receiver;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.polarflip.decode.Job;
import org.polarflip.decode.Status;
import org.polarflip.frame.FrameScratch;
import org.polarflip.frame.SoftFrame;
import org.polarflip.testing.ScriptedScheme;

/** Every value of a frame is its number, so a buffer that is used again too early shows. */
class ReuseTest {
  private static final int FRAMES = 3000;
  private static final int POISONED = 97;
  private static final List<Link> LINKS = List.of(link(20), link(64), link(300));

  private static Link link(int length) {
    return new ScriptedScheme(length, 32, job -> decode(job, length)).link("n" + length);
  }

  @SuppressWarnings("ThreadPriorityCheck")
  private static void decode(Job job, int length) {
    float number = job.value(0);
    if (number % POISONED == 0) {
      throw new IllegalStateException("a fault");
    }
    if (number % 50 == 0) {
      Thread.yield();
    }
    for (int i = 0; i < length; i++) {
      number = job.value(i) == number ? number : -1;
    }
    ByteBuffer.wrap(job.result().payloadBuffer(32)).putInt((int) number);
    job.result().finish(Status.OK, 0);
  }

  /** Checks results when they are prepared, and again when they are delivered. */
  private static final class Checker implements FrameSink {
    final BitSet seen = new BitSet();

    @Override
    public Delivery prepare(List<FrameResult> results) {
      long[] sequences = results.stream().mapToLong(FrameResult::sequence).toArray();
      return () -> {
        assertArrayEquals(sequences, results.stream().mapToLong(FrameResult::sequence).toArray());
        accept(results);
      };
    }

    @Override
    public void accept(List<FrameResult> results) {
      for (FrameResult result : results) {
        int number = (int) result.sequence();
        byte[] payload = ByteBuffer.allocate(4).putInt(number).array();
        assertArrayEquals(result.status() == Status.OK ? payload : new byte[0], result.payload());
        assertEquals(number % 2 == 0 ? number : -1, result.id().orElse(-1));
        seen.flip(number);
      }
    }
  }

  private static Statistics run(Receiver.Builder builder, Checker sink) throws IOException {
    FrameScratch scratch = new FrameScratch(300);
    Random random = new Random(1);
    int[] sent = {0};
    return builder
        .links(frame -> LINKS.get(frame.length() / 64 % 4 + frame.length() / 300 * 2))
        .log(line -> {})
        .build()
        .run(
            intake -> {
              int number = sent[0]++;
              SoftFrame frame = scratch.blank(LINKS.get(random.nextInt(3)).scheme().frameLength());
              Arrays.fill(frame.values(), number);
              intake.lend(number % 2 == 0 ? frame.id(number) : frame);
              Arrays.fill(scratch.blank(0).values(), -1);
              return sent[0] < FRAMES;
            },
            sink);
  }

  @Property(tries = 20, seed = "4")
  void noFrameMeetsAnothersBufferUnderSheddingDeadlinesAndFaults(
      @ForAll @IntRange(min = 1, max = 4) int workers,
      @ForAll @IntRange(min = 1, max = 200) int queue,
      @ForAll @IntRange(min = 0, max = 200) int deadlineTicks,
      @ForAll Overload overload,
      @ForAll boolean ordered)
      throws IOException {
    Checker sink = new Checker();
    run(
        Receiver.builder(LINKS.get(0))
            .workers(workers)
            .queue(queue)
            .overload(overload)
            .ordered(ordered)
            .deadline(Duration.ofNanos(deadlineTicks))
            .clock(new AtomicLong()::incrementAndGet),
        sink);
    assertEquals(FRAMES, sink.seen.cardinality());
  }

  @Example
  void aFaultCostsOnlyItsFrame() throws IOException {
    Checker sink = new Checker();
    Statistics totals = run(Receiver.builder(LINKS.get(0)).workers(1).queue(10), sink);
    assertEquals(FRAMES / POISONED + 1, totals.count(Status.DROPPED));
  }
}
