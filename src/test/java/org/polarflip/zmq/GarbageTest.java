package org.polarflip.zmq;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.polarflip.decode.Job;
import org.polarflip.decode.Status;
import org.polarflip.file.Outputs;
import org.polarflip.file.Recordings;
import org.polarflip.file.ResultFormats;
import org.polarflip.file.ResultStream;
import org.polarflip.file.Rotation;
import org.polarflip.file.RunFiles;
import org.polarflip.frame.FrameTester;
import org.polarflip.frame.Framer;
import org.polarflip.frame.SampleType;
import org.polarflip.frame.SoftFrame;
import org.polarflip.frame.SyncWord;
import org.polarflip.frame.Unsigned;
import org.polarflip.proto.v1.FrameBatch;
import org.polarflip.receiver.FrameResult;
import org.polarflip.receiver.FrameSink;
import org.polarflip.receiver.FrameSource;
import org.polarflip.receiver.Receiver;
import org.polarflip.receiver.Statistics;
import org.polarflip.testing.ScriptedScheme;
import org.zeromq.SocketType;

/**
 * The bytes that a receiver's threads allocate for a frame, in full batches, once their buffers
 * exist. The least object has 16, and the frame's values alone have 1024.
 */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class GarbageTest {
  private static final int LENGTH = 256;
  private static final int BATCH = ScriptedScheme.BATCH;
  private static final int FIRST_BATCHES = 8;
  private static final int BATCHES = 40;
  private static final int WORD_BITS = 32;

  private final Set<Thread> strangers =
      new CopyOnWriteArraySet<>(Thread.getAllStackTraces().keySet());
  private final Receiver receiver =
      Receiver.builder(new ScriptedScheme(LENGTH, 128, GarbageTest::decode).link(""))
          .workers(1)
          .workersRead(true)
          .statisticsInterval(Duration.ofHours(1))
          .log(line -> {})
          .build();
  private final Outputs outputs = new Outputs(new RunFiles(), Rotation.NONE, line -> {});
  private final Meter meter = new Meter();
  @TempDir Path folder;

  private static void decode(Job job) {
    job.flipBuffer(job.tag() % 3);
    job.setFit(false, 0, 5, 2);
    job.finish(job.tag() % 8 == 7 ? Status.CRC_FAILED : Status.OK, job.tag() % 3);
  }

  /** Reads the allocation of all threads that have started since the test did, but its own. */
  private final class Meter implements FrameSink {

    private final ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    private long[] ids = {};
    private long frames;
    private long atStart;
    double bytesPerFrame = Double.NaN;

    @Override
    public void accept(List<FrameResult> results) {
      frames += results.size();
      if (frames == FIRST_BATCHES * BATCH) {
        ids =
            Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> !strangers.contains(thread))
                .mapToLong(Thread::getId)
                .toArray();
        long worker = Thread.currentThread().getId();
        assertTrue(Arrays.stream(ids).anyMatch(id -> id == worker), "the worker is not measured");
        atStart = allocated();
        assertTrue(atStart > 0, "this JVM counts no allocation");
      } else if (frames == (FIRST_BATCHES + BATCHES) * BATCH) {
        bytesPerFrame = (allocated() - atStart) / (double) (BATCHES * BATCH);
        receiver.stop();
      }
    }

    private long allocated() {
      return Arrays.stream(threads.getThreadAllocatedBytes(ids)).sum();
    }

    @Override
    public boolean keepsResults() {
      return false;
    }
  }

  private static final class Passing implements FrameTester {
    @Override
    public int frameLength() {
      return LENGTH;
    }

    @Override
    public double checkBits() {
      return 16;
    }

    @Override
    public void test(float[] values, int[] offsets, int count, Verdict[] verdicts) {
      Arrays.fill(verdicts, 0, count, Verdict.PASS);
    }
  }

  /** The calling thread handles no frame, and takes statistics as time passes. */
  private Statistics run(FrameSource source) throws IOException {
    strangers.add(Thread.currentThread());
    return receiver.run(source, outputs);
  }

  private static float[] frame(int length) {
    float[] values = new float[length];
    Arrays.fill(values, 1);
    return values;
  }

  @ParameterizedTest
  @ValueSource(strings = {"fixed", "search", "word"})
  void fromFileToEveryFormat(String finder) throws IOException {
    SyncWord word = SyncWord.parse("1ACFFC1D", false, 0.5);
    float[] values = frame(LENGTH + (finder.equals("word") ? WORD_BITS : 0));
    for (int i = 0; i < values.length - LENGTH; i++) {
      values[i] = word.sign(i, false);
    }
    byte[] bytes = new byte[values.length * Float.BYTES];
    SampleType.F32.write(values, 0, values.length, bytes, 0);
    Path file = folder.resolve("frames.f32");
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
      for (int i = 0; i < (FIRST_BATCHES + BATCHES) * BATCH; i++) {
        out.write(bytes);
      }
    }
    Supplier<Framer> framers =
        () ->
            switch (finder) {
              case "fixed" -> Framer.backToBack(LENGTH);
              case "search" -> Framer.searching(new Passing());
              default -> Framer.afterSyncWord(word, 0, new Passing());
            };
    for (ResultStream.Format format :
        List.<ResultStream.Format>of(
            ResultFormats::text,
            ResultFormats::payloads,
            ResultFormats.jsonLines(true),
            ResultMessages::delimited,
            (results, out) -> results.forEach(result -> ResultMessages.pdu(result, out)))) {
      outputs.add(new ResultStream(OutputStream.nullOutputStream(), "nowhere", format));
    }
    outputs.add(meter);
    try (Recordings recordings = Recordings.open(List.of(file), SampleType.F32, framers)) {
      run(recordings);
    }

    assertTrue(meter.bytesPerFrame < 12, meter.bytesPerFrame + " bytes a frame");
  }

  /** The generated classes would take kilobytes for these; two iterators over the map are left. */
  @Test
  void plainMetadataIsWrittenWithoutBeingCopied() throws IOException {
    Map<String, Object> metadata =
        Map.of("packet_len", 1024L, "id", new Unsigned(7), "snr", 2.5, "from", "roof", "ok", true);
    SoftFrame frame = new SoftFrame(frame(LENGTH)).metadata(new LinkedHashMap<>(metadata));
    outputs.add(
        new ResultStream(OutputStream.nullOutputStream(), "nowhere", ResultMessages::delimited));
    outputs.add(meter);
    run(
        intake -> {
          intake.lend(frame);
          return true;
        });

    assertTrue(meter.bytesPerFrame < 128, meter.bytesPerFrame + " bytes a frame");
  }

  /** JeroMQ makes some small objects for each message, at the sender's end too. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void fromSocketToSocket(boolean protobuf) throws IOException {
    List<SoftFrame> frames =
        Collections.nCopies(BATCH, new SoftFrame(frame(LENGTH)).id(1 << 20).timeNanos(1 << 20));
    byte[] stream = new byte[BATCH * LENGTH * Float.BYTES];
    Arrays.fill(stream, (byte) 1);
    byte[][] message =
        protobuf
            ? new byte[][] {LlrBatches.topic(), LlrBatches.write(frames)}
            : new byte[][] {stream};
    Sockets sockets = new Sockets(Security.NONE, line -> {});
    Endpoint any = Endpoint.anyLoopbackPort();
    InputSettings settings =
        new InputSettings(
            any,
            true,
            InputSettings.Sender.PUSH,
            InputSettings.Form.AUTO,
            SampleType.F32,
            null,
            0,
            false);
    Publisher publisher = Publisher.ofProtobuf(sockets, any, Publisher.Pace.LOSSLESS, "id");
    try (WirePeer subscriber = new WirePeer(publisher.endpoint(), "SUB");
        SocketSource source = new SocketSource(sockets, settings, Framer.backToBack(LENGTH));
        OpenSocket sender = sockets.connect(SocketType.PUSH, source.endpoint());
        outputs) {
      outputs.add(publisher);
      outputs.add(meter);
      subscriber.write(new byte[] {0, 2, 1, 'f'});
      CompletableFuture<Void> sending =
          CompletableFuture.runAsync(() -> exchange(sender, message, subscriber));
      assertEquals(0, run(source).pending());
      sending.join();
    }

    assertTrue(meter.bytesPerFrame < 48, meter.bytesPerFrame + " bytes a frame");
  }

  /** One batch at a time, so that no queue grows by chance. */
  private void exchange(OpenSocket sender, byte[][] message, WirePeer subscriber) {
    strangers.add(Thread.currentThread());
    try {
      for (int batch = 0; batch < FIRST_BATCHES + BATCHES; batch++) {
        assertTrue(sender.send(message));
        for (int frames = 0; frames < BATCH; ) {
          assertEquals(Publisher.FRAMES, subscriber.read());
          frames += FrameBatch.parseFrom(subscriber.read().getBytes(ISO_8859_1)).getFramesCount();
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      receiver.stop();
    }
  }
}
