package org.polarflip.testing;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.polarflip.decode.Job;
import org.polarflip.decode.RescuedBy;
import org.polarflip.decode.Status;
import org.polarflip.frame.Complex;
import org.polarflip.frame.Nil;
import org.polarflip.frame.SoftFrame;
import org.polarflip.frame.Unsigned;
import org.polarflip.receiver.FrameResult;
import org.polarflip.receiver.Link;
import org.polarflip.receiver.Receiver;

/** Seeded results in which every field is now absent, now ordinary and now extreme. */
public final class VariedResults {
  public static final int COUNT = 600;
  private static final int LENGTH = 8;
  private static final long[] EDGES = {0, 1, 9, 10, 127, 128, -1, Long.MAX_VALUE, Long.MIN_VALUE};
  private static final List<String> NAMES =
      List.of(
          "", "", "", "", "si", "a\"b\\", "gr\u00fc\u00df \ud83d\udce1\n\u007f", "x".repeat(200));

  private VariedResults() {}

  public static List<FrameResult> list() throws IOException {
    List<FrameResult> results = new ArrayList<>();
    Random random = new Random(5);
    List<Link> links = new ArrayList<>();
    for (String name : NAMES) {
      int bits = List.of(1, 512, 1016, 70_000).get(links.size() == 7 ? 3 : links.size() % 3);
      links.add(new ScriptedScheme(LENGTH, bits, job -> end(job, bits, random)).link(name));
    }
    long[] clock = {0};
    int[] sent = {0};
    Receiver.builder(links.get(0))
        .links(frame -> links.get(random.nextInt(links.size())))
        .workers(1)
        .workersRead(true)
        .queue(7)
        .clock(() -> Thread.currentThread().isDaemon() ? clock[0] += step(clock[0]) : 0)
        .statisticsInterval(Duration.ofHours(1))
        .log(line -> {})
        .build()
        .run(
            intake -> {
              intake.frame(frame(random));
              return ++sent[0] < COUNT;
            },
            results::addAll);
    return results;
  }

  private static long step(long now) {
    return 1 + (1L << now % 37);
  }

  private static SoftFrame frame(Random random) {
    SoftFrame frame = new SoftFrame(new float[LENGTH]).rotationDegrees(90 * random.nextInt(4));
    if (random.nextBoolean()) {
      frame.id(number(random));
    }
    if (random.nextBoolean()) {
      frame.timeNanos(number(random));
    }
    return frame.streamOffset(number(random)).metadata(values(random));
  }

  private static void end(Job job, int bits, Random random) {
    byte[] payload = job.result().payloadBuffer(bits);
    for (int i = 0; i < payload.length; i += 1 + i / 128) {
      payload[i] = (byte) random.nextInt();
    }
    int flips = random.nextInt(20) == 0 ? 70 : random.nextInt(3);
    Arrays.setAll(job.result().flipBuffer(flips), i -> random.nextInt(1 << random.nextInt(16)));
    job.result()
        .setFit(
            random.nextBoolean(), 0, random.nextInt(3) * 100, Math.exp(9 * random.nextGaussian()));
    job.result().setRescuedBy(RescuedBy.values()[random.nextInt(RescuedBy.values().length)]);
    job.result().setDetails(values(random));
    Status any = Status.values()[random.nextInt(Status.values().length)];
    job.result().finish(random.nextBoolean() ? Status.OK : any, random.nextInt(3) * 150);
  }

  private static long number(Random random) {
    return random.nextBoolean()
        ? EDGES[random.nextInt(EDGES.length)]
        : random.nextLong() >> random.nextInt(Long.SIZE);
  }

  private static Map<String, Object> values(Random random) {
    List<Object> items = List.of(1.5, true, Nil.NIL, new Complex(1, -2), "\u00e9\t");
    return random.nextInt(4) > 0
        ? Map.of()
        : Map.of(
            "n",
            number(random),
            "u",
            new Unsigned(number(random)),
            "list",
            items,
            "",
            items.get(random.nextInt(items.size())),
            "d",
            random.nextInt(3) * random.nextGaussian(),
            "b",
            random.nextBoolean(),
            "t",
            NAMES.get(random.nextInt(NAMES.size())));
  }
}
