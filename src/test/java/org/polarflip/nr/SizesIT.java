package org.polarflip.nr;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.polarflip.BadInputException;
import org.polarflip.decode.Decoder;
import org.polarflip.link.LinkSpec;
import org.polarflip.testing.NoisyFrames;
import org.polarflip.testing.TestData;

class SizesIT {
  private final Set<RateMatching.Mode> modes = EnumSet.noneOf(RateMatching.Mode.class);

  @Test
  void controlFramesComeBackAtEveryBoundary() {
    // Padding, N for the rate, puncturing against shortening at E = 108 and 216, the most that
    // fits.
    for (int payloadBits : new int[] {1, 11, 12, 13, 23, 24, 40, 41, 70, 71, 84, 85, 139, 140}) {
      for (int frameLength = 108; frameLength <= 1728; frameLength *= 2) {
        if (payloadBits + 24 <= frameLength) {
          roundTrip(Frames.pdcch(payloadBits, frameLength, "0xBEEF"));
        }
      }
    }
    assertEquals(3, modes.size());
  }

  @Test
  void uplinkFramesComeBackAtEveryBoundary() {
    for (int payloadBits :
        new int[] {12, 19, 20, 21, 22, 53, 54, 359, 360, 361, 1012, 1013, 1706}) {
      for (int frameLength : boundaries(payloadBits)) {
        roundTrip(new Uci(payloadBits, frameLength, false));
      }
    }
    assertEquals(3, modes.size());
  }

  /** Lengths on both sides of each rule that the standard has for E. */
  private static Set<Integer> boundaries(int payloadBits) {
    int segments = payloadBits >= 1013 ? 2 : 1;
    int block = (payloadBits + segments - 1) / segments + (payloadBits < 20 ? 6 : 11);
    int least = segments * (block + (payloadBits < 20 ? 3 : 0));
    int most = payloadBits >= 360 ? 16385 : 8192;
    Set<Integer> edges = new TreeSet<>();
    edges.add(segments * (16 * block / 7));
    edges.add(segments * (16 * block / 9));
    edges.add(payloadBits < 20 ? block + 189 : 1087);
    for (int length = 32; length <= 1024; length *= 2) {
      if (length >= block && length <= 8 * block) {
        edges.add(segments * (3 * length / 4 - 1));
        edges.add(segments * length - 1);
        edges.add(segments * (9 * length / 8));
      }
    }
    Set<Integer> lengths = new TreeSet<>(Set.of(least, most));
    for (int edge : edges) {
      lengths.add(Math.max(least, edge));
      lengths.add(Math.max(least, edge + 1));
    }
    return lengths;
  }

  private void roundTrip(NrScheme scheme) {
    modes.add(scheme.block().matching().mode());
    double rateDb = 10 * Math.log10((double) scheme.payloadBits() / scheme.frameLength());
    NoisyFrames source = new NoisyFrames(scheme, 12 - rateDb, scheme.frameLength());
    Decoder decoder = Frames.decoder(scheme, 3);
    for (int i = 0; i < 2; i++) {
      NoisyFrames.Frame frame = source.next();
      assertArrayEquals(frame.payload(), decoder.decode(frame.llrs()).payload(), scheme::toString);
    }
  }

  @Test
  void aShortDciIsSentAsTwelveBits() {
    assertArrayEquals(
        Frames.encode(Frames.pdcch(12, 108, "7"), TestData.packed("101100000000")),
        Frames.encode(Frames.pdcch(5, 108, "7"), TestData.packed("10110111")));
  }

  @Test
  void anOddBitAfterTwoSegmentsIsZero() {
    byte[] payload = new byte[50];
    payload[3] = 77;
    float[] even = Frames.encode(new Uci(400, 1200, false), payload);
    float[] odd = Frames.encode(new Uci(400, 1201, false), payload);
    assertArrayEquals(even, Arrays.copyOf(odd, 1200));
    assertEquals(1, odd[1200]);
  }

  @ParameterizedTest
  @CsvSource({
    "uci, 11, 100, 12 to 1706",
    "uci, 1707, 8000, 12 to 1706",
    "uci, 12, 20, 21 to 8192",
    "uci, 20, 30, 31 to 8192",
    "uci, 20, -5, 31 to 8192",
    "uci, 359, 8193, 370 to 8192",
    "uci, 360, 16386, two blocks",
    "uci, 1013, 1035, 518 to 8192",
    "pdcch, 0, 108, 1 to 140",
    "pdcch, 141, 1728, 1 to 140",
    "pdcch, 40, 8193, 64 to 8192",
    "pdcch, 85, 108, 109 to 8192",
    "pbch, 24, 864, K = 32 and E = 864",
    "pbch, 32, 432, K = 32 and E = 864"
  })
  void otherSizesAreRefusedWithTheRule(String channel, int payloadBits, int length, String rule) {
    LinkSpec spec = LinkSpec.ofPreset("nr-" + channel).with("K", payloadBits).with("E", length);
    String message = assertThrows(BadInputException.class, spec::scheme).getMessage();
    assertTrue(message.contains(rule), message);
  }
}
