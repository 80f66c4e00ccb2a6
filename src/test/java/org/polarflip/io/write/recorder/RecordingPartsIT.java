package org.polarflip.io.write.recorder;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.polarflip.frame.FrameTester;
import org.polarflip.frame.Framer;
import org.polarflip.frame.SoftFrame;
import org.polarflip.frame.SyncWord;
import org.polarflip.io.format.SigMf;
import org.polarflip.io.read.Saved;
import org.polarflip.io.write.Outputs;
import org.polarflip.io.write.Rotation;
import org.polarflip.io.write.RunFiles;
import org.polarflip.testing.Collector;
import org.polarflip.testing.CommandRun;

@SuppressWarnings("try")
class RecordingPartsIT {
  private static final int LENGTH = 64;
  private static final int SKIP = 6;
  private static final float MARK = 1.25f;
  private static final SyncWord WORD = SyncWord.parse("1ACFFC1D", false, 0.5);

  /** A frame passes if it begins and ends with the mark. */
  private static final FrameTester TESTER =
      new FrameTester() {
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
          for (int i = 0; i < count; i++) {
            boolean marked = values[offsets[i]] == MARK && values[offsets[i] + LENGTH - 1] == -MARK;
            verdicts[i] = marked ? Verdict.PASS : Verdict.FAIL;
          }
        }
      };

  private final SplittableRandom random = new SplittableRandom(3);
  private final Collector live = new Collector();
  private final AtomicLong clock = new AtomicLong();

  @TempDir Path folder;

  private static Framer framer(String kind) {
    return switch (kind) {
      case "word" -> Framer.afterSyncWord(WORD, SKIP, TESTER);
      case "tag" -> Framer.atTag(LENGTH, "start", SKIP);
      case "search" -> Framer.searching(TESTER);
      default -> Framer.backToBack(LENGTH);
    };
  }

  @ParameterizedTest
  @ValueSource(strings = {"fixed", "search", "word", "tag"})
  void thePartsAloneGiveEveryFrameOnce(String kind) throws IOException {
    Framer framer = framer(kind);
    try (Outputs outputs = recording(framer, new Rotation(4000, Duration.ZERO, 0, clock::get))) {
      for (int burst = 0; burst < 8; burst++) {
        send(framer, kind.equals("word") || kind.equals("tag"));
        if (burst % 3 == 1) {
          framer.gap(random.nextInt(100), live);
        } else if (burst == 5) {
          framer.restart(77, live);
        }
      }
      framer.restart(0, live);
    }
    List<String> frames = new ArrayList<>();
    List<Long> gaps = new ArrayList<>();
    for (Path part : parts()) {
      Collector replayed = Saved.read(part, () -> framer(kind));
      frames.addAll(replayed.fingerprints());
      gaps.addAll(replayed.gaps);
      assertTrue(
          replayed.notices.values().stream().noneMatch(text -> text.contains("ends inside")));
    }
    assertTrue(parts().size() > 20 && live.frames.size() > 300, parts().size() + " parts");
    assertEquals(live.fingerprints(), frames);
    assertEquals(live.gaps, gaps);
  }

  @Test
  void eachPartHasTheSettingsOfItsTime() throws IOException {
    Framer framer = framer("fixed");
    try (Outputs outputs =
        recording(framer, new Rotation(0, Duration.ofNanos(10), 0, clock::get))) {
      for (; clock.get() < 30; clock.incrementAndGet()) {
        framer.frame(new SoftFrame(new float[LENGTH]), live);
      }
    }
    List<Object> changes = new ArrayList<>();
    for (Path part : parts()) {
      List<SoftFrame> frames = Saved.read(part, LENGTH).frames;
      assertEquals(10, frames.size());
      changes.add(frames.get(4).changedSettings().get("T"));
      changes.add(frames.get(5).changedSettings().get("T"));
    }
    assertEquals(List.of(0L, 0L, 0L, 1L, 1L, 1L), changes);
  }

  @Test
  void theCapHoldsOverRestartsAndSparesWhatIsNotOurs() throws IOException {
    Path stranger = Files.writeString(folder.resolve("a.000002.sigmf-data"), "mine");
    Files.writeString(folder.resolve("a.000002.sigmf-meta"), "mine");
    for (int run = 0; run < 3; run++) {
      Framer framer = framer("fixed");
      try (Outputs outputs =
          recording(framer, new Rotation(5000, Duration.ZERO, 30_000, clock::get))) {
        for (int i = 0; i < 100; i++) {
          framer.push(new float[100], 0, 100, live);
        }
        outputs.begin();
      }
    }
    try (Stream<Path> files = Files.list(folder)) {
      long total =
          files
                  .filter(f -> !f.toString().endsWith(".parts"))
                  .mapToLong(f -> f.toFile().length())
                  .sum()
              - 8;
      assertTrue(total > 24_000 && total <= 30_000, total + " bytes");
    }
    assertEquals("mine", Files.readString(stranger));
  }

  @ParameterizedTest
  @CsvSource({"0, false", "0, true", "40, true"})
  void aPartThatWasOnlyBegunCostsNoFrameOfTheOthers(int metaBytes, boolean hasDataFile)
      throws IOException {
    Framer framer = framer("fixed");
    try (Outputs outputs = recording(framer, new Rotation(4000, Duration.ZERO, 0, clock::get))) {
      send(framer, false);
    }
    Path begun = folder.resolve("a.000000.sigmf-meta");
    Files.write(begun, Arrays.copyOf(Files.readAllBytes(parts().get(0)), metaBytes));
    if (hasDataFile) {
      Files.createFile(folder.resolve("a.000000.sigmf-data"));
    }
    CommandRun replay =
        CommandRun.of(
            "replay -N 64 -K 16 --align fixed --jsonl" + " {}".repeat(parts().size()),
            parts().toArray());
    assertEquals(live.frames.size(), replay.succeeded().out().lines().count());
    assertTrue(replay.err().contains(begun + " is unfinished"), replay.err());
  }

  @Test
  void dataWhoseMetadataIsEmptyIsNotPassedOver() throws IOException {
    Files.write(folder.resolve("a.sigmf-data"), new byte[256]);
    CommandRun.of("replay {}", Files.createFile(folder.resolve("a.sigmf-meta")))
        .refusedWith("is empty");
  }

  @Test
  void aPartThatCannotBeBegunLeavesNoFile() throws IOException {
    Path data = Files.createDirectory(folder.resolve("a.sigmf-data"));
    JsonNode settings = SigMf.Mapper.JSON.createObjectNode();
    assertThrows(
        IOException.class, () -> SigMfFiles.create(folder.resolve("a.sigmf-meta"), data, settings));
    assertEquals(List.of(), parts());
  }

  @Test
  void aPartThatCannotBeCreatedIsTheOneThatTheMessageNames() throws IOException {
    Path place = Files.createDirectory(folder.resolve("place"));
    List<String> log = new CopyOnWriteArrayList<>();
    Framer framer = framer("fixed");
    try (Outputs outputs =
        new Outputs(
            new RunFiles(), new Rotation(0, Duration.ofNanos(1), 0, clock::get), log::add)) {
      outputs.addRecording(
          place.resolve("a"), framer, SigMf.Mapper.JSON.createObjectNode(), Map::of);
      outputs.begin();
      Files.move(place, folder.resolve("moved"));
      for (; clock.get() < 2; clock.incrementAndGet()) {
        framer.frame(new SoftFrame(new float[LENGTH]), live);
      }
    }
    String expected = "cannot write " + place.resolve("a.000002.sigmf-meta") + ": no such file";
    assertTrue(log.get(1).startsWith(expected), log.toString());
  }

  @ParameterizedTest
  @ValueSource(strings = {"index", "next", "credit", "tags"})
  void anImpossibleStateIsRefused(String key) {
    Map<String, Object> state = new HashMap<>(framer("search").handover().state());
    state.put(key, -5L);
    assertThrows(IllegalArgumentException.class, () -> framer("search").resume(state));
  }

  private Outputs recording(Framer framer, Rotation rotation) throws IOException {
    Outputs outputs = new Outputs(new RunFiles(), rotation, line -> {});
    outputs.addRecording(
        folder.resolve("a"),
        framer,
        SigMf.Mapper.JSON.createObjectNode(),
        () -> Map.of("T", clock.get() / 15));
    outputs.begin();
    return outputs;
  }

  private List<Path> parts() throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.filter(file -> file.toString().endsWith("-meta")).sorted().toList();
    }
  }

  /** Fifty frames after a slip, some of them spoiled, in pieces that end anywhere. */
  private void send(Framer framer, boolean marked) {
    float[] stream = new float[50 * (LENGTH + WORD.bits() + SKIP + 20) + LENGTH];
    for (int i = 0; i < stream.length; i++) {
      stream[i] = (float) random.nextGaussian();
    }
    Map<Integer, String> tags = new HashMap<>();
    int end = random.nextInt(LENGTH);
    for (int frame = 0; frame < 50; frame++) {
      if (marked) {
        end += random.nextInt(20);
        for (int bit = 0; bit < WORD.bits(); bit++) {
          stream[end++] = WORD.sign(bit, false);
        }
        tags.put(end, "start");
        end += SKIP;
      }
      tags.putIfAbsent(Math.max(0, end - 30 + random.nextInt(60)), "note" + frame % 3);
      stream[end] = random.nextInt(8) == 0 ? 0 : MARK;
      end += LENGTH;
      stream[end - 1] = -MARK;
    }
    for (int at = 0, count; at < end; at += count) {
      count = Math.min(end - at, 1 + random.nextInt(150));
      for (int i = 0; i < count; i++) {
        if (tags.containsKey(at + i)) {
          framer.tag(framer.position() + i, tags.get(at + i), (long) at);
        }
      }
      framer.push(stream, at, count, live);
    }
  }
}
