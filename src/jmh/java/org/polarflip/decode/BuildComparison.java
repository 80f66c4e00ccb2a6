package org.polarflip.decode;

import java.io.File;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.polarflip.code.Construction;
import org.polarflip.code.Encoder;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.vector.VectorEngine;

/**
 * Compares this build's speed and lost frames with another build's. Each has a class loader of its
 * own; they run alternately on the same frames, and are timed by the thread's CPU time.
 *
 * <p>Arguments: the other jar, then any cases as {@code N,K,EbN0[,reversed][,zeros]}. The default
 * is the paper's code at 2, 2.5 and 3 dB. T is 400.
 */
public final class BuildComparison {
  private static final List<String> PAPER = List.of("1024,512,2", "1024,512,2.5", "1024,512,3");
  private static final long FIRST_WARM_UP_NANOS = 7_000_000_000L;
  private static final long CASE_NANOS = 2_000_000_000L;
  private static final ThreadMXBean THREAD = ManagementFactory.getThreadMXBean();

  /** Decodes the next batch of a case, and gives the frames lost. It uses only public types. */
  public static final class Workload implements IntSupplier {
    static final int BATCH = 256;
    private static final int VALUES = 8 << 20;

    /**
     * A decoder's speed depends on how its arrays lie in the cache lines, so several are used in
     * rotation.
     */
    private static final int DECODERS = 16;

    private static final int BATCHES_IN_TURN = 4;

    private final Decoder[] decoders = new Decoder[DECODERS];
    private final long[][] spacers = new long[DECODERS][];
    private final Job[] jobs = Stream.generate(Job::new).limit(BATCH).toArray(Job[]::new);
    private final float[][] frames;
    private int next;
    private int batches;

    public Workload(String name) {
      String[] fields = name.split(",", -1);
      int length = Integer.parseInt(fields[0]);
      int payloadBits = Integer.parseInt(fields[1]);
      double ebN0Db = Double.parseDouble(fields[2]);
      Scheme scheme =
          Scheme.of(
              PolarCode.builder(length, payloadBits)
                  .construction(Construction.GA, ebN0Db)
                  .bitReversed(name.contains("reversed"))
                  .build());
      Supplier<Decoder> plan = scheme.plan(VectorEngine.best(), flipsAlone());
      for (int i = 0; i < DECODERS; i++) {
        spacers[i] = new long[i];
        decoders[i] = plan.get();
      }
      frames = new float[VALUES / length][length];
      double deviation = Math.sqrt(length / (2.0 * payloadBits) / Math.pow(10, ebN0Db / 10));
      SplittableRandom random = new SplittableRandom(1);
      Encoder encoder = scheme.newEncoder();
      byte[] payload = new byte[(payloadBits + 7) / 8];
      for (float[] frame : frames) {
        if (!name.contains("zeros")) {
          random.nextBytes(payload);
        }
        encoder.encode(payload, frame);
        for (int i = 0; i < length; i++) {
          frame[i] += (float) (deviation * random.nextGaussian());
        }
      }
    }

    @Override
    public int getAsInt() {
      for (Job job : jobs) {
        job.input(frames[next], 0);
        next = (next + 1) % frames.length;
      }
      decoders[batches++ / BATCHES_IN_TURN % DECODERS].decode(jobs, BATCH, Supervisor.NONE);
      int lost = 0;
      for (Job job : jobs) {
        lost += job.status() == Status.OK ? 0 : 1;
      }
      return lost;
    }

    /** Every build can do the same with flips; release 1.0.0 can do nothing else. */
    private static DecoderSettings flipsAlone() {
      DecoderSettings settings = DecoderSettings.defaults().withAttempts(400);
      try {
        return settings.withRescue("off");
      } catch (NoSuchMethodError hasNoRescue) {
        return settings;
      }
    }
  }

  private BuildComparison() {}

  public static void main(String[] args) throws IOException, ReflectiveOperationException {
    if (args.length == 0 || !Files.exists(Path.of(args[0]))) {
      throw new IllegalArgumentException("give the path of the other build's jar, then any cases");
    }
    List<String> cases = args.length > 1 ? List.of(args).subList(1, args.length) : PAPER;
    try (URLClassLoader other = loader(args[0]);
        URLClassLoader own = loader()) {
      long warmUpNanos = FIRST_WARM_UP_NANOS;
      for (String name : cases) {
        IntSupplier[] builds = {workload(other, name), workload(own, name)};
        race(builds, warmUpNanos);
        System.out.println(name + ": " + race(builds, CASE_NANOS));
        warmUpNanos = CASE_NANOS / 2;
      }
    }
  }

  /** A loader of this program's class path, with some entries in front of it. */
  private static URLClassLoader loader(String... first) throws IOException {
    List<String> entries = new ArrayList<>(List.of(first));
    entries.addAll(List.of(System.getProperty("java.class.path").split(File.pathSeparator, 0)));
    List<URL> urls = new ArrayList<>();
    for (String entry : entries) {
      urls.add(Path.of(entry).toUri().toURL());
    }
    return new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
  }

  private static IntSupplier workload(ClassLoader loader, String name)
      throws ReflectiveOperationException {
    Class<?> type = loader.loadClass(Workload.class.getName());
    return (IntSupplier) type.getConstructor(String.class).newInstance(name);
  }

  private static String race(IntSupplier[] builds, long cpuNanos) {
    List<long[]> rounds = new ArrayList<>();
    long[] lost = new long[2];
    long start = THREAD.getCurrentThreadCpuTime();
    while (THREAD.getCurrentThreadCpuTime() - start < cpuNanos) {
      long[] nanos = new long[2];
      for (int turn = 0; turn < 2; turn++) {
        int build = (turn + rounds.size()) % 2;
        long before = THREAD.getCurrentThreadCpuTime();
        lost[build] += builds[build].getAsInt();
        nanos[build] = THREAD.getCurrentThreadCpuTime() - before;
      }
      rounds.add(nanos);
    }
    double[] ratios = rounds.stream().mapToDouble(nanos -> (double) nanos[1] / nanos[0]).toArray();
    Arrays.sort(ratios);
    long decodes = (long) rounds.size() * Workload.BATCH;
    return "other %.0f ns a frame, this %.0f, median ratio %.3f; lost %d and %d in %d decodes"
        .formatted(
            (double) rounds.stream().mapToLong(nanos -> nanos[0]).sum() / decodes,
            (double) rounds.stream().mapToLong(nanos -> nanos[1]).sum() / decodes,
            ratios[ratios.length / 2],
            lost[0],
            lost[1],
            decodes);
  }
}
