package org.polarflip.frame;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.polarflip.decode.Decoder;
import org.polarflip.link.FramingSettings;
import org.polarflip.link.LinkSpec;
import org.polarflip.link.SymbolSettings;
import org.polarflip.testing.Bursts;
import org.polarflip.testing.Bursts.Burst;
import org.polarflip.testing.Collector;
import org.polarflip.testing.Points;
import org.polarflip.testing.Specs;

/** Finding frames in a stream of complex symbols. */
class SymbolFramingTest {
  /** CCSDS's word of 128 bits, whose second half is nearly the inverse of its first. */
  private static final String WORD = " --sync-word 034776C7272895B0FCB88938D8D76A4F";

  private static final String CODE = "-N 256 -K 96 --modulation ";
  private static final int BURSTS = 12;

  private final List<String> sent = new ArrayList<>();
  private final Collector found = new Collector();
  private LinkSpec spec;
  private Bursts air;

  private void link(String modulation, String flags) {
    spec = Specs.of(CODE + modulation + " " + flags);
    air = new Bursts(spec, Points.named(modulation), 12, 1);
    air.maxOffset = flags.contains("search") ? spec.get(SymbolSettings.MAX_OFFSET) : -1;
  }

  private float[] stream(int gap, Consumer<float[]> change) {
    FloatBuffer stream = FloatBuffer.allocate(1 << 16);
    for (int i = 0; i < BURSTS; i++) {
      Burst burst = air.next();
      change.accept(burst.received());
      sent.add(HexFormat.of().formatHex(burst.payload()));
      stream.put(air.noise(gap * (i % 3))).put(burst.received());
    }
    return Arrays.copyOf(stream.array(), stream.position());
  }

  private Collector cut(float[] stream) {
    FramingSettings.framer(spec).push(stream, 0, stream.length, found);
    return found;
  }

  private List<String> payloads() {
    Decoder decoder = spec.link().newDecoder();
    return found.frames.stream()
        .map(frame -> HexFormat.of().formatHex(Bursts.decode(decoder, frame).payload()))
        .toList();
  }

  @ParameterizedTest
  @CsvSource({"bpsk, 0.01", "qpsk, 0", "qpsk, 0.01", "8psk, 0.03", "16qam, 0.1", "64qam, 0.01"})
  void theQuickSearchPassesWhatTheExactMatchAccepts(String modulation, double offset) {
    link(modulation, "--carrier search --max-offset " + offset + WORD);
    // So low a threshold is also met by sidelobes, some of them narrowly.
    SymbolSyncWord word = new SymbolSyncWord(SymbolSettings.modulation(spec), true, 0.55, 1);
    SymbolCorrelator correlator = new SymbolCorrelator(word);
    float[] stream = stream(40, burst -> burst[burst.length - 9] = Float.NaN);
    int[] candidates = new int[SymbolCorrelator.BLOCK];
    int matches = 0;
    for (int from = 0; from < 3 * 256; from += 256) {
      int count = correlator.candidates(stream, 2 * from, 256, candidates);
      for (int i = 0; i < 256; i++) {
        if (word.match(stream, 2 * (from + i), new SymbolSyncWord.Match()).score >= 0.55) {
          matches++;
          assertTrue(Arrays.binarySearch(candidates, 0, count, i) >= 0, "at " + (from + i));
        }
      }
    }
    assertTrue(matches >= 2);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-30, 1, 1e30})
  void eachBurstIsFoundOnceAtAnyScale(double scale) {
    link("qpsk", "--carrier search" + WORD);
    air.scale = scale;
    cut(stream(37, burst -> {}));
    assertEquals(sent, payloads());
    assertEquals(List.of(128L, 128L + 256 + 2 * 37 + 128), found.offsets().subList(0, 2));
  }

  @Test
  void framesDependNeitherOnGroupingNorOnAHandover() {
    link("16qam", "--carrier search" + WORD);
    float[] stream = stream(21, burst -> {});
    List<String> expected = cut(stream).fingerprints();

    SplittableRandom random = new SplittableRandom(2);
    Collector inPieces = new Collector();
    Framer framer = FramingSettings.framer(spec);
    for (int at = 0, step; at < stream.length; at += step) {
      step = Math.min(stream.length - at, 1 + random.nextInt(90));
      framer.push(stream, at, step, inPieces);
      if (random.nextInt(4) == 0) {
        Framer.Handover handover = framer.handover();
        framer = FramingSettings.framer(spec);
        framer.resume(handover.state());
        framer.push(handover.values(), 0, handover.values().length, inPieces);
      }
    }
    assertEquals(BURSTS, expected.size());
    assertEquals(expected, inPieces.fingerprints());
  }

  @Test
  void aBurstThatIsCutShortHidesNoOther() {
    link("qpsk", "--carrier search" + WORD);
    float[] stream = stream(0, burst -> {});
    int burst = stream.length / BURSTS;
    System.arraycopy(stream, burst, stream, burst - 100, stream.length - burst);
    cut(Arrays.copyOf(stream, stream.length - 100));
    assertEquals(sent.subList(1, BURSTS), payloads().subList(1, BURSTS));
  }

  @Test
  void aPulseOnTheSyncWordDoesNotHideIt() {
    link("qpsk", "--carrier search" + WORD);
    cut(
        stream(
            5,
            burst -> {
              for (int i = 40; i < 48; i++) {
                burst[i] = i % 3 == 0 ? 5 : -5;
              }
            }));
    assertEquals(sent, payloads());
  }

  @Test
  void aMirroredSpectrumIsUndone() {
    link("8psk", "--carrier search" + WORD);
    float[] stream = stream(5, burst -> {});
    for (int i = 1; i < stream.length; i += 2) {
      stream[i] = -stream[i];
    }
    cut(stream);
    assertEquals(sent, payloads());
    assertTrue(found.notices.containsKey("mirrored"));
  }

  @Test
  void aLockedCarrierMayBeOffByARotationOfThePoints() {
    link("16qam", WORD.strip());
    cut(
        stream(
            5,
            burst -> {
              for (int i = 0; i < burst.length; i += 2) {
                float inPhase = burst[i];
                burst[i] = -burst[i + 1];
                burst[i + 1] = inPhase;
              }
            }));
    assertEquals(sent, payloads());
    assertEquals(90, found.frames.get(0).rotationDegrees());
  }

  @Test
  void aLengthTagCountsSymbols() {
    link("16qam", "--carrier search --sync-tag packet_len");
    Framer framer = FramingSettings.framer(spec);
    for (int i = 0; i < BURSTS; i++) {
      Burst burst = air.next();
      sent.add(HexFormat.of().formatHex(burst.payload()));
      framer.push(air.noise(7), 0, 14, found);
      framer.tag(framer.position(), "packet_len", 64L);
      framer.push(burst.received(), 0, burst.received().length, found);
    }
    assertEquals(sent, payloads());
  }

  @Test
  void theBoundaryOfUnmarkedFramesIsSearched() {
    link("16qam", "--align search");
    air.maxOffset = -1;
    float[] stream = stream(0, burst -> {});
    cut(Arrays.copyOfRange(stream, 2 * 23, stream.length));
    assertTrue(payloads().containsAll(sent.subList(1, BURSTS - 1)));
  }

  @Test
  void theRobustPresetTakesSoftValuesUntilTheTypeIsComplex() {
    spec = Specs.of("--preset robust -N 256 -K 96");
    float[] signs = new float[256];
    spec.scheme().newEncoder().encode(new byte[] {7}, signs);
    Framer framer = FramingSettings.framer(spec);
    framer.push(FramingSettings.syncWord(spec).signs(), 0, 128, found);
    framer.push(signs, 0, signs.length, found);
    framer.complex(found);
    float[] symbols = SymbolSettings.modulation(spec).mapWithSyncWord(signs);
    framer.push(symbols, 0, symbols.length, found);

    assertEquals(List.of("07", "07"), payloads());
    assertFalse(found.frames.get(0).holdsSymbols());
    assertTrue(found.frames.get(1).holdsSymbols());
  }
}
