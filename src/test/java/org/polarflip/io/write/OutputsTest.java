package org.polarflip.io.write;

import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.polarflip.BadInputException;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.Scheme;
import org.polarflip.decode.vector.VectorEngine;
import org.polarflip.frame.SoftFrame;
import org.polarflip.io.write.Outputs.Earlier;
import org.polarflip.receiver.FrameResult;
import org.polarflip.receiver.FrameSink;
import org.polarflip.receiver.Link;
import org.polarflip.receiver.Overload;
import org.polarflip.receiver.Receiver;
import org.polarflip.receiver.Statistics;
import org.polarflip.testing.Child;

class OutputsTest {
  private static final List<FrameResult> RESULTS = new ArrayList<>();
  private static final int MEBIBYTE = 1 << 20;
  private static Statistics statistics;

  private final List<String> log = new CopyOnWriteArrayList<>();
  private final AtomicLong clock = new AtomicLong();

  @TempDir Path folder;

  @BeforeAll
  static void decodeAHundredFrames() throws IOException {
    Scheme scheme = Scheme.of(PolarCode.builder(64, 16).build());
    Link link = new Link("", scheme, DecoderSettings.defaults(), VectorEngine.best());
    Receiver receiver = Receiver.builder(link).statisticsInterval(Duration.ofMillis(1)).build();
    receiver.run(
        intake -> {
          for (int i = 0; i < 100; i++) {
            intake.frame(new SoftFrame(new float[64]));
          }
          return false;
        },
        RESULTS::addAll);
    statistics = receiver.statistics();
  }

  /** Three bytes for each result. */
  private static byte[] numbers(List<FrameResult> results) {
    return results.stream()
        .map(result -> "%02d ".formatted(result.sequence()))
        .collect(Collectors.joining())
        .getBytes(StandardCharsets.US_ASCII);
  }

  private Outputs toFile(Earlier earlier, Rotation rotation) {
    Outputs outputs = new Outputs(new RunFiles(), rotation, log::add);
    outputs.addFile(
        folder.resolve("r.bin"), "--flag", OutputsTest::numbers, WholeRecords.ofSize(3), earlier);
    return outputs;
  }

  private List<String> files() throws IOException {
    List<String> found = new ArrayList<>();
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.filter(f -> !f.toString().endsWith(".parts")).sorted().toList()) {
        found.add(file.getFileName() + "=" + Files.readString(file).strip());
      }
    }
    return found;
  }

  @Test
  void anOutputThatFailsStopsTheRunAndCostsTheOthersNothing() throws IOException {
    IOException full = new IOException("no space left");
    List<Object> heard = new ArrayList<>();
    Outputs outputs = new Outputs(new RunFiles(), Rotation.NONE, log::add);
    outputs.onFailure(() -> heard.add("stop"));
    outputs.<FrameSink>add(
        results -> {
          throw full;
        });
    outputs.add(
        new FrameSink() {
          @Override
          public void accept(List<FrameResult> results) {
            heard.add(results.size());
          }

          @Override
          public void statistics(Statistics totals) {
            heard.add(totals);
          }
        });
    outputs.accept(RESULTS.subList(0, 30));
    outputs.accept(RESULTS.subList(30, 100));
    outputs.statistics(statistics);
    assertEquals(List.of("stop", 30, 70, statistics), heard);
    assertEquals(full, assertThrows(IOException.class, outputs::close));
  }

  @Test
  void earlierFilesAreMovedAsideOnlyOnceTheStartIsSure() throws IOException {
    Files.writeString(folder.resolve("r.bin"), "old");
    toFile(Earlier.MOVE_ASIDE, Rotation.NONE).close();
    assertEquals(List.of("r.bin=old"), files());
    for (int run = 0; run < 2; run++) {
      try (Outputs outputs = toFile(Earlier.MOVE_ASIDE, Rotation.NONE)) {
        outputs.begin();
        outputs.accept(RESULTS.subList(run, run + 1));
      }
    }
    assertEquals(List.of("r.000001.bin=old", "r.000002.bin=00", "r.bin=01"), files());
    assertTrue(log.get(0).contains("r.000001.bin"), log::toString);
  }

  @Test
  void partsEndBetweenResultsAndTheCapSparesWhatWasThere() throws IOException {
    Files.writeString(folder.resolve("r.bin"), "99 9");
    for (int run = 0; run < 2; run++) {
      try (Outputs outputs =
          toFile(Earlier.APPEND, new Rotation(7, Duration.ZERO, 20, clock::get))) {
        outputs.accept(RESULTS.subList(11 * run, 11 * run + 11));
      }
    }
    assertEquals(
        List.of(
            "r.000001.bin=99 00",
            "r.000006.bin=09 10",
            "r.000010.bin=17 18",
            "r.000011.bin=19 20",
            "r.bin=21",
            "r.bin.torn=9"),
        files());
  }

  @Test
  void aPartEndsOnTimeWithNoMoreResultsAndNoneIsEmpty() throws IOException {
    try (Outputs outputs =
        toFile(Earlier.MOVE_ASIDE, new Rotation(0, Duration.ofNanos(10), 0, clock::get))) {
      outputs.accept(RESULTS.subList(0, 2));
      for (; clock.get() < 50; clock.incrementAndGet()) {
        outputs.statistics(statistics);
      }
    }
    assertEquals(List.of("r.000001.bin=00 01", "r.bin="), files());
  }

  @Test
  void aCapWithNoRoomForTheOpenPartsIsRefused() {
    Rotation rotation = new Rotation(2000, Duration.ZERO, 1000, clock::get);
    assertThrows(BadInputException.class, () -> toFile(Earlier.MOVE_ASIDE, rotation));
  }

  @Test
  void whenSheddingABlockedPipeHoldsNothingUpAndItsLossIsCounted() throws IOException {
    Pipe pipe = new Pipe();
    try (QueuedResults sink = queued(pipe, Overload.SHED, () -> {})) {
      for (int batch = 0; batch < 10; batch++) {
        sink.accept(RESULTS.subList(0, 5));
      }
      await().atMost(Child.PATIENCE).until(() -> log.toString().contains("frames so far"));
      pipe.reading.release(Integer.MAX_VALUE);
      await().atMost(Child.PATIENCE).until(() -> pipe.size() == 4 * MEBIBYTE);
    }
    assertTrue(log.get(log.size() - 1).endsWith("results of 30 frames"), log::toString);
  }

  @Test
  void whenWaitingABlockedPipeLosesNothingAndStatisticsGoOn() throws Exception {
    Pipe pipe = new Pipe();
    AtomicInteger reports = new AtomicInteger();
    FutureTask<Boolean> run =
        new FutureTask<>(
            () -> {
              try (QueuedResults sink = queued(pipe, Overload.WAIT, reports::incrementAndGet)) {
                sink.statistics(statistics);
                for (int batch = 0; batch < 10; batch++) {
                  sink.accept(RESULTS.subList(0, 5));
                }
              }
              return true;
            });
    new Thread(run).start();
    await().atMost(Child.PATIENCE).until(() -> reports.get() > 5);
    assertFalse(run.isDone());
    pipe.reading.release(Integer.MAX_VALUE);
    run.get();
    assertEquals(10 * MEBIBYTE, pipe.size());
  }

  private QueuedResults queued(Pipe pipe, Overload overload, FrameSink.Delivery report) {
    return new QueuedResults(
        pipe, "pipe", results -> new byte[MEBIBYTE], overload, report, log::add);
  }

  private static final class Pipe extends ByteArrayOutputStream {
    private final Semaphore reading = new Semaphore(0);

    @Override
    public void write(byte[] bytes, int offset, int length) {
      reading.acquireUninterruptibly();
      super.write(bytes, offset, length);
    }
  }
}
