package org.polarflip.io.write.recorder;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.polarflip.frame.Complex;
import org.polarflip.frame.Framer;
import org.polarflip.frame.SoftFrame;
import org.polarflip.frame.Unsigned;
import org.polarflip.io.format.SigMf;
import org.polarflip.io.read.Saved;
import org.polarflip.io.write.Outputs;
import org.polarflip.io.write.Rotation;
import org.polarflip.io.write.RunFiles;
import org.polarflip.testing.Child;
import org.polarflip.testing.Collector;

class RecorderTest {
  private static final int LENGTH = 32;
  private static final JsonNode NO_SETTINGS = SigMf.Mapper.JSON.createObjectNode();

  private final SplittableRandom random = new SplittableRandom(1);
  private final List<String> log = new CopyOnWriteArrayList<>();
  private final Collector live = new Collector();
  private final Framer framer = Framer.backToBack(LENGTH);

  @TempDir Path folder;

  @Test
  void aReplayGivesTheFramesThatTheReceiverGot() throws IOException {
    Map<String, Object> metadata =
        Map.of(
            "rx_time",
            List.of(new Unsigned(-1), 0.25),
            "note\"\n",
            "</a>\u001b",
            "gain",
            new Complex(0.5, -1),
            "snr",
            Double.NaN,
            "nested",
            Map.of("K", 39L, "locked", true));
    try (Outputs outputs = new Outputs(new RunFiles(), Rotation.NONE, log::add)) {
      outputs.addRecording(folder.resolve("a"), framer, NO_SETTINGS, Map::of);
      outputs.begin();
      framer.tag(40, "packet_len", 32L);
      push(100);
      framer.gap(13, live);
      push(100);
      framer.frame(
          new SoftFrame(values(50)).id(7).timeNanos(9).link("si").metadata(metadata), live);
      framer.restart(1000, live);
      push(100_000);
    }
    Collector replayed = Saved.read(folder.resolve("a"), LENGTH);
    assertEquals(live.fingerprints(), replayed.fingerprints());
    assertEquals(live.gaps, replayed.gaps);
    assertEquals(
        live.frames.stream().map(RecorderTest::labels).toList(),
        replayed.frames.stream().map(RecorderTest::labels).toList());
  }

  @Test
  void oneHugeMessageNeitherCountsAgainstTheBoundNorLetsOthersPassIt() throws IOException {
    Disk disk = new Disk(Integer.MAX_VALUE, 0);
    Map<String, Object> huge = Map.of("iq", new byte[3 << 20]);
    try (Recorder recorder = recorderOn(disk, 1 << 20)) {
      framer.frame(new SoftFrame(values(LENGTH)).id(0).metadata(huge), live);
      framer.frame(new SoftFrame(values(LENGTH)).id(1), live);
      for (int id = 2; id < 50; id++) {
        framer.frame(new SoftFrame(values(LENGTH)).id(id).metadata(huge), live);
      }
      assertTrue(recorder.backlog() < 4 << 20);
      disk.writesAllowed.release(Integer.MAX_VALUE);
    }
    Collector replayed = Saved.read(folder.resolve("a"), LENGTH);
    assertEquals(
        List.of(0L, 1L, 2L), replayed.frames.stream().map(f -> f.id().orElseThrow()).toList());
    assertArrayEquals(
        (byte[]) huge.get("iq"), (byte[]) replayed.frames.get(0).metadata().get("iq"));
    assertEquals(List.of(47L * LENGTH), replayed.gaps);
  }

  @Test
  void whenTheDiskFillsFramesGoOnAndWhatWasWrittenReplays() throws IOException {
    int room = 10 * LENGTH * Float.BYTES + 6;
    try (Recorder recorder = recorderOn(new Disk(room, Integer.MAX_VALUE), 1 << 20)) {
      push(50 * LENGTH);
      await().atMost(Child.PATIENCE).until(() -> !log.isEmpty());
      push(50 * LENGTH);
      assertEquals("a", recorder.name());
    }
    assertEquals(100, live.frames.size());
    assertTrue(log.get(0).contains("No space left"), log::toString);
    assertEquals(
        live.fingerprints().subList(0, 10), Saved.read(folder.resolve("a"), LENGTH).fingerprints());
  }

  @Test
  void aSlowDiskLeavesAGapAfterWhichFramesAreAlignedAgain() throws IOException {
    Disk disk = new Disk(Integer.MAX_VALUE, 0);
    try (Recorder recorder = recorderOn(disk, 2000)) {
      for (int i = 0; i < 100; i++) {
        push(45);
      }
      disk.writesAllowed.release(Integer.MAX_VALUE);
      await().atMost(Child.PATIENCE).until(() -> recorder.backlog() == 0);
      push(200);
    }
    Collector replayed = Saved.read(folder.resolve("a"), LENGTH);
    assertEquals(1, replayed.gaps.size());
    assertTrue(live.fingerprints().containsAll(replayed.fingerprints()));
    assertTrue(replayed.fingerprints().contains(live.fingerprints().get(live.frames.size() - 1)));
  }

  private static List<Object> labels(SoftFrame frame) {
    return List.of(
        frame.id(), frame.timeNanos(), frame.link(), frame.streamOffset(), frame.metadata());
  }

  private Recorder recorderOn(Disk disk, long backlog) throws IOException {
    var meta = Files.newByteChannel(folder.resolve("a.sigmf-meta"), CREATE, WRITE);
    RecordingTarget place = settings -> new SigMfFiles("a", meta, disk, settings);
    return new Recorder(place, framer, NO_SETTINGS, Map::of, Rotation.NONE, backlog, log::add);
  }

  private void push(int count) {
    framer.push(values(count), 0, count, live);
  }

  private float[] values(int count) {
    float[] values = new float[count];
    for (int i = 0; i < count; i++) {
      values[i] = (float) random.nextGaussian();
    }
    return values;
  }

  /** A data file with so much room, which takes writes only when they are allowed. */
  private final class Disk implements WritableByteChannel {
    private final WritableByteChannel file;
    private final Semaphore writesAllowed;
    private int room;

    Disk(int room, int writes) throws IOException {
      this.room = room;
      writesAllowed = new Semaphore(writes);
      file = Files.newByteChannel(folder.resolve("a.sigmf-data"), CREATE, WRITE);
    }

    @Override
    public int write(ByteBuffer bytes) throws IOException {
      writesAllowed.acquireUninterruptibly();
      if (room == 0) {
        throw new IOException("No space left on device");
      }
      int written = file.write(bytes.slice(bytes.position(), Math.min(room, bytes.remaining())));
      bytes.position(bytes.position() + written);
      room -= written;
      return written;
    }

    @Override
    public boolean isOpen() {
      return file.isOpen();
    }

    @Override
    public void close() throws IOException {
      file.close();
    }
  }
}
