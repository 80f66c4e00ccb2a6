package org.polarflip.receiver;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.Engine;
import org.polarflip.decode.Job;
import org.polarflip.decode.ReferenceEngine;
import org.polarflip.decode.Scheme;
import org.polarflip.decode.Status;
import org.polarflip.decode.Supervisor;
import org.polarflip.frame.SoftFrame;
import org.polarflip.testing.Child;
import org.polarflip.testing.NoisyFrames;

/** Links, sources and sinks for the tests of the pool. */
public final class Fixtures {
  public static final Scheme SMALL = Scheme.of(PolarCode.builder(64, 21).build());
  public static final DecoderSettings SETTINGS =
      DecoderSettings.defaults().withAttempts(10).withGuard(false);
  public static final Link LINK = new Link("", SMALL, SETTINGS, ReferenceEngine.minSum());

  private Fixtures() {}

  /** Keeps all that it is given. */
  public static class Collector implements FrameSink {
    final List<FrameResult> results = new ArrayList<>();
    final List<Statistics> statistics = new CopyOnWriteArrayList<>();

    @Override
    public void accept(List<FrameResult> batch) {
      results.addAll(batch);
    }

    @Override
    public void statistics(Statistics latest) {
      statistics.add(latest);
    }

    List<Status> statuses() {
      return results.stream().map(FrameResult::status).toList();
    }

    /** Asserts that each frame came out once and in order, and was counted as it came out. */
    void assertAccountsFor(long frames) {
      assertEquals(
          LongStream.range(0, frames).boxed().toList(),
          results.stream().map(FrameResult::sequence).toList());
      Statistics totals = statistics.get(statistics.size() - 1);
      assertTrue(totals.isFinal());
      assertEquals(frames, totals.count(Counter.FRAMES_IN));
      assertEquals(0, totals.pending());
      for (Status status : Status.values()) {
        assertEquals(
            results.stream().filter(result -> result.status() == status).count(),
            totals.count(status),
            status.label());
      }
    }
  }

  /** A real decoder with a chosen batch size, which shows each batch to a hook first. */
  static Link hooked(String name, Scheme scheme, int batch, Consumer<List<Job>> hook) {
    Engine engine =
        new Engine() {
          @Override
          public Supplier<Decoder> plan(PolarCode code, DecoderSettings settings) {
            Supplier<Decoder> plan = ReferenceEngine.minSum().plan(code, settings);
            return () -> new Hooked(plan.get(), batch, hook);
          }

          @Override
          public String description() {
            return "hooked";
          }
        };
    return new Link(name, scheme, SETTINGS, engine);
  }

  private record Hooked(Decoder inner, int preferredBatch, Consumer<List<Job>> hook)
      implements Decoder {
    @Override
    public void decode(Job[] jobs, int count, Supervisor supervisor) {
      hook.accept(Arrays.asList(jobs).subList(0, count));
      inner.decode(jobs, count, supervisor);
    }
  }

  public static List<SoftFrame> frames(Scheme scheme, double ebN0Db, int count, long seed) {
    NoisyFrames noisy = new NoisyFrames(scheme, ebN0Db, seed);
    return Stream.generate(() -> new SoftFrame(noisy.next().llrs())).limit(count).toList();
  }

  static List<SoftFrame> clean(int count) {
    return frames(SMALL, 20, count, 1);
  }

  /** A frame of {@link #LINK} that ends in that status after at least so many extra attempts. */
  static SoftFrame needing(int attempts, Status status) {
    Decoder decoder = LINK.newDecoder();
    for (SoftFrame frame : frames(SMALL, 2, 2000, 7)) {
      Job job = decoder.decode(frame.values());
      if (job.status() == status && job.extraAttempts() >= attempts) {
        return frame;
      }
    }
    throw new AssertionError("no such frame");
  }

  /** Hands over the frames, so many in each poll. */
  public static FrameSource source(List<SoftFrame> frames, int perPoll) {
    int[] next = {0};
    return intake -> {
      int end = Math.min(frames.size(), next[0] + perPoll);
      frames.subList(next[0], end).forEach(intake::frame);
      next[0] = end;
      return end < frames.size();
    };
  }

  static String outcome(Status status, byte[] payload, int attempts, int[] flips) {
    return status
        + " "
        + HexFormat.of().formatHex(payload)
        + " "
        + attempts
        + Arrays.toString(flips);
  }

  static String outcome(FrameResult result) {
    return outcome(result.status(), result.payload(), result.extraAttempts(), result.flips());
  }

  /** What a decoder makes of the frame with no pool around it. */
  static String outcome(Decoder decoder, SoftFrame frame) {
    Job job = decoder.decode(frame.values());
    return outcome(job.status(), job.payload(), job.extraAttempts(), job.flips());
  }

  static void await(CountDownLatch latch) {
    try {
      assertTrue(latch.await(Child.PATIENCE.toSeconds(), TimeUnit.SECONDS));
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }
}
