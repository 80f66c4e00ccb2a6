package org.polarflip.frame;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.polarflip.testing.Collector;

/** Each value of these streams is its own index, so that a frame shows where it was cut. */
class FramerTest {
  private final Collector out = new Collector();

  private static float[] ramp(long from, int count) {
    float[] values = new float[count];
    for (int i = 0; i < count; i++) {
      values[i] = from + i;
    }
    return values;
  }

  private void push(Framer framer, int count) {
    framer.push(ramp(framer.position(), count), 0, count, out);
  }

  private void assertFramesAt(Long... offsets) {
    assertEquals(List.of(offsets), out.offsets());
    assertFramesIntact();
  }

  private void assertFramesIntact() {
    for (SoftFrame frame : out.frames) {
      assertArrayEquals(ramp(frame.streamOffset(), frame.length()), Collector.values(frame));
    }
  }

  @Test
  void framesStayIntactWhileTheStreamGoesOn() {
    Framer framer = Framer.backToBack(1000);
    for (int i = 0; i < 30; i++) {
      push(framer, 8191);
    }
    assertEquals(245, out.frames.size());
    assertFramesIntact();
    assertEquals(730, framer.end(out));
  }

  @Test
  void aValueMayBeSplitAtEveryByte() {
    byte[] bytes = new byte[70 * Double.BYTES];
    SampleType.F64BE.write(ramp(0, 70), 0, 70, bytes, 0);
    Framer framer = Framer.backToBack(32);
    for (int at = 0, step = 1; at < bytes.length - 1; at += step, step = step % 11 + 1) {
      framer.push(SampleType.F64BE, bytes, at, Math.min(step, bytes.length - 1 - at), out);
    }
    assertFramesAt(0L, 32L);
    assertEquals(6, framer.end(out));
  }

  @Test
  void aKnownGapKeepsTheSpacingAndAnUnknownOneStartsAFrame() {
    Framer framer = Framer.backToBack(32);
    push(framer, 40);
    framer.gap(30, out);
    push(framer, 70);
    framer.gap(0, out);
    push(framer, 32);
    assertFramesAt(0L, 96L, 140L);
    assertEquals(List.of(30L, 0L), out.gaps);
  }

  @Test
  void joiningIsNoGapButARestartIs() {
    Framer framer = Framer.backToBack(32);
    framer.restart(1000, out);
    push(framer, 60);
    assertEquals(List.of(), out.gaps);
    framer.restart(0, out);
    push(framer, 32);
    assertFramesAt(1024L, 0L);
    assertEquals(List.of(0L), out.gaps);
  }

  @Test
  void aFrameGetsItsOwnTagsAndThoseSinceTheFrameBefore() {
    Framer framer = Framer.atTag(32, "sync", 0);
    framer.tag(5, "rx_freq", 1.0);
    framer.tag(6, "rx_freq", 2.0);
    framer.tag(200_000, "sync", 3L);
    framer.tag(200_031, "rx_time", List.of(new Unsigned(1_700_000_000), 0.25));
    framer.tag(200_032, "sync", 4L);
    push(framer, 200_064);
    assertFramesAt(200_000L, 200_032L);
    assertEquals(Set.of("rx_freq", "sync", "rx_time"), out.frames.get(0).metadata().keySet());
    assertEquals(2.0, out.frames.get(0).metadata().get("rx_freq"));
    assertEquals(1_700_000_000_250_000_000L, out.frames.get(0).timeNanos().orElseThrow());
    assertEquals(Map.of("sync", 4L), out.frames.get(1).metadata());
  }

  @Test
  void aFalseTagDoesNotHideTheTrueOneBehindIt() {
    Framer framer = Framer.atTag(32, "sync", 2);
    framer.tag(10, "sync", true);
    framer.tag(20, "sync", true);
    framer.tag(50, "sync", true);
    push(framer, 60);
    assertFramesAt(12L, 22L);
    assertEquals(8, framer.end(out));
  }

  @Test
  void aLengthTagThatDisagreesIsCountedAndSkipped() {
    Framer framer = Framer.atTag(32, "packet_len", 0);
    framer.tag(0, "packet_len", 24L);
    framer.tag(24, "packet_len", 32L);
    push(framer, 56);
    assertFramesAt(24L);
    assertEquals(1, out.malformed.size());
    assertTrue(out.malformed.get(0).contains("announces 24 values, but a frame has 32"));
  }

  @Test
  void aTagThatNeverComesIsReportedWithThoseThatDo() {
    Framer framer = Framer.atTag(32, "synk", 0);
    framer.tag(0, "sync", true);
    push(framer, 4000);
    assertTrue(out.notices.get("no-sync-tag").endsWith("the stream has [sync]"));
  }

  @Test
  void tagsCannotFillTheHeap() {
    Framer framer = Framer.backToBack(1024);
    byte[] blob = new byte[1 << 20];
    for (int i = 0; i < 1024; i++) {
      framer.tag(i, "blob" + i, blob);
      push(framer, 1);
    }
    assertEquals(15, out.frames.get(0).metadata().size());
    assertFalse(out.frames.get(0).metadata().containsKey("blob0"));
    assertTrue(out.notices.containsKey("tags-dropped"));
  }
}
