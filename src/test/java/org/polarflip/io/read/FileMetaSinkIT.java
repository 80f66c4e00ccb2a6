package org.polarflip.io.read;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.LongStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.polarflip.frame.Framer;
import org.polarflip.testing.Child;
import org.polarflip.testing.Collector;
import org.polarflip.testing.Needs;

/** Reads what GNU Radio's own File Meta Sink has just written. */
class FileMetaSinkIT {
  private static final int LENGTH = 32;
  private static final List<Long> STARTS =
      LongStream.range(0, 20).map(frame -> frame * LENGTH).boxed().toList();

  @TempDir static Path folder;

  @BeforeAll
  static void record() throws IOException, InterruptedException {
    Needs.pythonModule("gnuradio");
    try (Child sinks =
        Child.start(Needs.PYTHON, "src/test/python/file_meta_sinks.py", folder.toString())) {
      assertEquals(0, sinks.awaitExit(), sinks::err);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"relative", "relative-detached", "relative-timed", "relative-tagged"})
  void theRecordedPaceHasTheRelativeRateInItOnce(String name) throws IOException {
    try (Recordings recordings =
        Recordings.open(List.of(folder.resolve(name)), null, () -> Framer.backToBack(LENGTH))) {
      recordings.pacedAsRecorded().poll(new Collector());
      assertEquals(2000, recordings.sampleRate(), 1e-3);
    }
  }

  @Test
  void anotherTagInsideAFrameNeitherHidesNorAddsOne() throws IOException {
    Collector read = Saved.readAtTag(folder.resolve("stray-tag"), LENGTH, "packet_len");
    assertEquals(STARTS, read.offsets());
    assertEquals(Set.of(), read.notices.keySet());
    assertEquals(1, read.frames.stream().filter(f -> f.metadata().containsKey("note")).count());
  }

  @Test
  void timeStampsDoNotHideAConstantTag() throws IOException {
    Collector read = Saved.readAtTag(folder.resolve("timed-lengths"), LENGTH, "packet_len");
    assertEquals(STARTS, read.offsets());
    assertEquals(Set.of("doubtful-tag"), read.notices.keySet());
  }

  @Test
  void aTimeThatTheSinkHasMiscountedIsGivenToNoFrame() throws IOException {
    Collector read = Saved.read(folder.resolve("stale-time"), LENGTH);
    assertEquals(1, read.frames.stream().filter(f -> f.timeNanos().isPresent()).count());
  }
}
