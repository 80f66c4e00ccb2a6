package org.polarflip.receiver;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.polarflip.BadInputException;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.Engine;
import org.polarflip.decode.Job;
import org.polarflip.decode.ListEngine;
import org.polarflip.decode.Scheme;
import org.polarflip.decode.Status;
import org.polarflip.decode.Supervisor;
import org.polarflip.decode.vector.VectorEngine;
import org.polarflip.frame.SoftFrame;
import org.polarflip.testing.OnVectors;

/** How the heap is shared out, and what is refused for want of it. */
@OnVectors
class MemoryIT {
  private static final long SMALL_HEAP = 128 << 20;
  private static final Scheme LONG = Scheme.of(PolarCode.builder(16384, 8192).build());
  private static final Link FIRST = new Link("a", LONG, Fixtures.SETTINGS, VectorEngine.best());
  private static final Link SECOND = new Link("b", LONG, Fixtures.SETTINGS, VectorEngine.best());

  @Test
  void workersThatCannotFitAreRefusedWithANumberThatCan() {
    Receiver.Builder builder = Receiver.builder(FIRST).heapBytes(SMALL_HEAP).workers(64);
    String message = assertThrows(BadInputException.class, builder::build).getMessage();

    assertTrue(message.startsWith("a heap of 128 MB is too small for 64 decoders"), message);
    int fitting = Integer.parseInt(message.replaceAll(".*--workers (\\d+).*", "$1"));
    assertEquals(fitting, builder.workers(fitting).build().statistics().state().workers());
    assertThrows(BadInputException.class, builder.workers(fitting + 1)::build);
    long heap = Long.parseLong(message.replaceAll(".*-Xmx(\\d+)m", "$1")) << 20;
    assertEquals(64, builder.heapBytes(heap).workers(64).build().statistics().state().workers());
  }

  /** On the scalar kernels, which allocate nothing even before they are compiled. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aDecodersSizeIncludesItsLongestList(boolean listDecoder) {
    Scheme scheme = Scheme.of(PolarCode.builder(512, 256).build());
    Engine engine = listDecoder ? ListEngine.of(256, VectorEngine.scalar()) : VectorEngine.scalar();
    Link link = new Link("", scheme, DecoderSettings.defaults().withAttempts(400), engine);
    float[] values = Fixtures.frames(scheme, 6, 1, 1).get(0).values();
    for (int i = 0; i < values.length; i += 7) {
      values[i] = -values[i];
    }
    Job[] hopeless = {new Job().input(values, 0)};
    long takenLater = 0;
    // The first decoder also loads the classes.
    for (int i = 0; i < 2; i++) {
      Decoder decoder = HeapEstimates.newDecoder(link).decoder();
      long before = HeapEstimates.allocatedBytes();
      decoder.decode(hopeless, 1, Supervisor.NONE);
      takenLater = HeapEstimates.allocatedBytes() - before;
    }

    assertTrue(hopeless[0].status() != Status.OK && hopeless[0].extraAttempts() > 0);
    assertTrue(takenLater < 16 * 1024, takenLater + " bytes, where 256 paths take 180,000");
  }

  @Test
  void namedLinksAndALaterTAreCheckedToo() {
    LinkTable table =
        new LinkTable() {
          @Override
          public Link linkFor(SoftFrame frame) {
            return FIRST;
          }

          @Override
          public List<Link> known() {
            return List.of(FIRST);
          }
        };
    Link small = new Link("", Fixtures.SMALL, Fixtures.SETTINGS, VectorEngine.best());
    Receiver.Builder builder = Receiver.builder(small).heapBytes(SMALL_HEAP).workers(64);
    Receiver receiver = builder.build();
    Budget before = receiver.budget();

    assertThrows(
        BadInputException.class, () -> receiver.setBudget(new Budget(50_000, 1, Duration.ZERO)));
    assertEquals(before, receiver.budget());
    assertThrows(BadInputException.class, builder.links(table)::build);
  }

  @Test
  void twoLongLinksThatAlternateKeepTheirDecodersInASmallHeap() {
    int workers = HeapLimits.defaultWorkers(SMALL_HEAP, 2 * HeapEstimates.ofDecoder(FIRST));
    DecoderCache cache =
        new DecoderCache(HeapLimits.within(SMALL_HEAP, 0, workers, 16384).decoderBytes());
    Decoder first = cache.decoderFor(FIRST);
    Decoder second = cache.decoderFor(SECOND);

    assertSame(first, cache.decoderFor(FIRST));
    assertSame(second, cache.decoderFor(SECOND));
  }

  @Test
  void largeValuesAreLeftOutOnlyWhenTheHeapHasNoRoomForTheirCopies() {
    List<String> log = new ArrayList<>();
    WarningLog warnings = new WarningLog(log::add, fault -> {});
    Map<String, Object> metadata = Map.of("iq", new byte[1 << 20], "id", 7L);

    assertSame(
        metadata, new LargeMetadata(1000, bytes -> true, warnings).whatFits(metadata, 1 << 20));
    assertEquals(List.of(), log);
    assertEquals(
        Map.of("id", 7L),
        new LargeMetadata(1000, bytes -> false, warnings).whatFits(metadata, 1 << 20));
    assertEquals(1, log.size());
    assertTrue(LargeMetadata.isFree(1));
    assertFalse(LargeMetadata.isFree(Runtime.getRuntime().maxMemory()));
  }

  @ParameterizedTest
  @CsvSource({"SHED, false", "WAIT, false", "WAIT, true"})
  void framesWithMuchMetadataGoThroughOneAtATime(Overload overload, boolean workersRead)
      throws IOException {
    Map<String, Object> large = Map.of("iq", new byte[15 << 20]);
    List<SoftFrame> frames = Fixtures.clean(20).stream().map(one -> one.metadata(large)).toList();
    Receiver receiver =
        Receiver.builder(Fixtures.hooked("", Fixtures.SMALL, 8, jobs -> {}))
            .heapBytes(SMALL_HEAP)
            .workers(4)
            .overload(overload)
            .workersRead(workersRead)
            .build();
    FrameSource source = Fixtures.source(frames, 1);
    AtomicInteger pollsWithFramesInside = new AtomicInteger();
    Fixtures.Collector sink = new Fixtures.Collector();
    receiver.run(
        intake -> {
          pollsWithFramesInside.addAndGet(receiver.statistics().pending() > 0 ? 1 : 0);
          return source.poll(intake);
        },
        sink);

    sink.assertAccountsFor(20);
    assertEquals(0, pollsWithFramesInside.get());
  }
}
