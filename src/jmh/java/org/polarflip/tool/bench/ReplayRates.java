package org.polarflip.tool.bench;

import com.sun.management.ThreadMXBean;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.Job;
import org.polarflip.decode.Supervisor;
import org.polarflip.frame.FrameIntake;
import org.polarflip.frame.Framer;
import org.polarflip.frame.SampleType;
import org.polarflip.io.format.ResultFormats;
import org.polarflip.io.read.Recordings;
import org.polarflip.io.write.ResultStream;
import org.polarflip.receiver.FrameSource;
import org.polarflip.receiver.Link;
import org.polarflip.receiver.Receiver;

/**
 * A replay with one worker over the decoder's own rate on the same frames. They take turns, and are
 * timed by their threads' CPU time, the kernel's reading of the file included.
 */
public final class ReplayRates {
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();
  private static final int FILE_FRAMES = 1 << 16;
  private static final int WARM_UP_TURNS = 2;
  private static final int TURNS = 7;

  private final Link link;
  private final TestSignal signal;

  private record Cost(double micros, double bytes) {}

  ReplayRates(Link link, TestSignal signal) {
    this.link = link;
    this.signal = signal;
  }

  void print() throws IOException {
    Map<String, ResultStream.Format> formats = new LinkedHashMap<>();
    formats.put("--quiet", results -> new byte[0]);
    formats.put("text", ResultFormats::text);
    formats.put("--jsonl", ResultFormats.jsonLines(false));
    Path file = Files.createTempFile("polarflip", ".f32");
    file.toFile().deleteOnExit(); // It is large, and the run may be interrupted.
    try {
      write(file);
      for (Map.Entry<String, ResultStream.Format> format : formats.entrySet()) {
        compare(format.getKey(), file, format.getValue());
      }
    } finally {
      Files.delete(file);
    }
  }

  private void write(Path file) throws IOException {
    int length = link.scheme().frameLength();
    byte[] bytes = new byte[length * Float.BYTES];
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file), 1 << 20)) {
      for (int i = 0; i < FILE_FRAMES; i++) {
        SampleType.F32.write(signal.frame(i), 0, length, bytes, 0);
        out.write(bytes);
      }
    }
  }

  private void compare(String label, Path file, ResultStream.Format format) throws IOException {
    double[][] turns = new double[4][TURNS];
    for (int turn = -WARM_UP_TURNS; turn < TURNS; turn++) {
      double alone = decoderMicros();
      Cost replay = replay(file, format);
      double[] figures = {alone, replay.micros(), 100 * alone / replay.micros(), replay.bytes()};
      for (int i = 0; turn >= 0 && i < figures.length; i++) {
        turns[i][turn] = figures[i];
      }
    }
    Arrays.stream(turns).forEach(Arrays::sort);
    System.out.printf(
        "replay %-8s decoder %.2f us, replay %.2f us: %.0f%% (%.0f to %.0f); %.0f B a frame%n",
        label,
        turns[0][TURNS / 2],
        turns[1][TURNS / 2],
        turns[2][TURNS / 2],
        turns[2][0],
        turns[2][TURNS - 1],
        turns[3][TURNS / 2]);
  }

  private double decoderMicros() {
    Decoder decoder = link.newDecoder();
    Job[] jobs = new Job[decoder.preferredBatch()];
    Arrays.setAll(jobs, i -> new Job());
    long start = THREADS.getCurrentThreadCpuTime();
    long frames = 0;
    while (frames < FILE_FRAMES) {
      for (Job job : jobs) {
        job.input(signal.frame(frames++), 0);
      }
      decoder.decode(jobs, jobs.length, Supervisor.NONE);
    }
    return (THREADS.getCurrentThreadCpuTime() - start) / 1e3 / (double) frames;
  }

  private Cost replay(Path file, ResultStream.Format format) throws IOException {
    int length = link.scheme().frameLength();
    try (Recordings recordings =
        Recordings.open(List.of(file), null, () -> Framer.backToBack(length))) {
      Metered source = new Metered(recordings);
      Receiver.builder(link)
          .workers(1)
          .workersRead(true)
          .log(line -> {})
          .build()
          .run(source, new ResultStream(OutputStream.nullOutputStream(), "nowhere", format));
      return source.cost;
    }
  }

  /** The worker calls it. The first frames make the buffers, and are left out. */
  private static final class Metered implements FrameSource {
    private final Recordings recordings;
    private long startNanos;
    private long startBytes;
    private long startRead;
    private Cost cost = new Cost(0, 0);

    Metered(Recordings recordings) {
      this.recordings = recordings;
    }

    @Override
    public boolean poll(FrameIntake intake) throws IOException {
      long total = recordings.totalBytes();
      if (startRead == 0 && recordings.bytesRead() >= total / 16) {
        startRead = recordings.bytesRead();
        startNanos = THREADS.getCurrentThreadCpuTime();
        startBytes = THREADS.getCurrentThreadAllocatedBytes();
      }
      boolean more = recordings.poll(intake);
      if (!more) {
        double frames = FILE_FRAMES * (double) (total - startRead) / (double) total;
        cost =
            new Cost(
                (THREADS.getCurrentThreadCpuTime() - startNanos) / 1e3 / frames,
                (THREADS.getCurrentThreadAllocatedBytes() - startBytes) / frames);
      }
      return more;
    }
  }
}
