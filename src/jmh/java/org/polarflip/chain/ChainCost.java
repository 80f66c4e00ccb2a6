package org.polarflip.chain;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.polarflip.code.Awgn;
import org.polarflip.code.Bits;
import org.polarflip.code.Encoder;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.Job;
import org.polarflip.decode.Supervisor;
import org.polarflip.link.ChainSettings;
import org.polarflip.link.LinkSpec;

/**
 * What an interleaver and a scrambler add to a frame of the paper's code. The links run
 * alternately, and are timed by the thread's CPU time. Each code bit meets the same noise on every
 * link. The arguments are values of Eb/N0.
 */
public final class ChainCost {
  private static final int BATCH = 256;
  private static final int FRAMES = 8 * BATCH;
  private static final long WARM_UP_NANOS = 5_000_000_000L;
  private static final long RUN_NANOS = 2_000_000_000L;
  private static final ThreadMXBean THREAD = ManagementFactory.getThreadMXBean();

  private final LinkSpec spec;
  private final Decoder decoder;
  private final float[][] frames;
  private final Job[] jobs = Stream.generate(Job::new).limit(BATCH).toArray(Job[]::new);

  private ChainCost(LinkSpec spec, double ebN0Db) {
    this.spec = spec;
    decoder = spec.link().newDecoder();
    int bits = spec.scheme().payloadBits();
    frames = new float[FRAMES][spec.scheme().frameLength()];
    Encoder encoder = spec.scheme().newEncoder();
    SplittableRandom random = new SplittableRandom(1);
    int[] map = ChainSettings.positionMap(spec);
    float[] received = new float[map.length];
    for (float[] frame : frames) {
      encoder.encode(Bits.randomPayload(new byte[Bits.bytesFor(bits)], bits, random), frame);
      Arrays.fill(received, 1);
      Awgn.atEbN0(ebN0Db, bits, frame.length).transmit(received, 1, random);
      for (int i = 0; i < frame.length; i++) {
        frame[i] *= received[map[i]];
      }
    }
  }

  public static void main(String[] args) {
    long warmUpNanos = WARM_UP_NANOS;
    for (String ebN0Db : args.length > 0 ? List.of(args) : List.of("4", "2.5")) {
      System.out.println(ebN0Db + " dB");
      compare(Double.parseDouble(ebN0Db), warmUpNanos);
      warmUpNanos = RUN_NANOS / 2;
    }
  }

  private static void compare(double ebN0Db, long warmUpNanos) {
    LinkSpec plain = LinkSpec.ofPreset("paper");
    LinkSpec interleaved = plain.with("interleaver", "random");
    List<ChainCost> links =
        Stream.of(
                plain,
                interleaved,
                plain.with("scrambler", "ccsds"),
                interleaved.with("scrambler", "ccsds"))
            .map(spec -> new ChainCost(spec, ebN0Db))
            .toList();
    race(links, warmUpNanos);
    List<long[]> rounds = race(links, RUN_NANOS);
    for (int i = 0; i < links.size(); i++) {
      int link = i;
      System.out.printf(
          "%5d ns a frame, %+5d: %s%n",
          median(rounds, nanos -> nanos[link]),
          median(rounds, nanos -> nanos[link] - nanos[0]),
          links.get(link).spec);
    }
  }

  private static long median(List<long[]> rounds, ToLongFunction<long[]> figure) {
    return rounds.stream().mapToLong(figure).sorted().toArray()[rounds.size() / 2];
  }

  private static List<long[]> race(List<ChainCost> links, long cpuNanos) {
    List<long[]> rounds = new ArrayList<>();
    long start = THREAD.getCurrentThreadCpuTime();
    while (THREAD.getCurrentThreadCpuTime() - start < cpuNanos) {
      rounds.add(links.stream().mapToLong(ChainCost::nanosPerFrame).toArray());
    }
    return rounds;
  }

  private long nanosPerFrame() {
    long start = THREAD.getCurrentThreadCpuTime();
    for (int first = 0; first < FRAMES; first += BATCH) {
      for (int i = 0; i < BATCH; i++) {
        jobs[i].input(frames[first + i], 0);
      }
      decoder.decode(jobs, BATCH, Supervisor.NONE);
    }
    return (THREAD.getCurrentThreadCpuTime() - start) / FRAMES;
  }
}
