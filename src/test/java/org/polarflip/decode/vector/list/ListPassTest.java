package org.polarflip.decode.vector.list;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.polarflip.decode.vector.kernel.ScalarListRows.DEAD;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.polarflip.code.Bits;
import org.polarflip.code.Crc;
import org.polarflip.code.ParityBit;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.Supervisor;
import org.polarflip.decode.guard.Calibration;
import org.polarflip.decode.vector.RandomCodes;
import org.polarflip.decode.vector.kernel.ScalarKernels;
import org.polarflip.decode.vector.kernel.SimdKernels;

class ListPassTest {
  private static final int[] SIZES = {1, 2, 7, 16, 17, 32, 33, 64, 65, 100, 128, 255, 256};

  /** So good a channel leaves no room for fine bits, and then no LLR is rounded on the way. */
  private static final DecoderSettings COARSE = DecoderSettings.defaults().withExpectedEsN0Db(10);

  private record Path(int metric, List<Long> codeWord) {}

  private static List<Path> run(
      PolarCode code, DecoderSettings settings, ScalarKernels kernels, int[] llrs, int size) {
    ListTree tree = new ListTree(new Calibration(code, settings));
    ListPass pass = new ListPass(tree, kernels);
    // A pass of another size must leave nothing behind.
    pass.run(new byte[tree.shared.bytes()], 3, Supervisor.NONE);
    byte[] frame = new byte[tree.shared.bytes()];
    for (int i = 0; i < llrs.length; i++) {
      frame[tree.shared.channel() + i] = (byte) llrs[i];
    }
    pass.run(frame, size, Supervisor.NONE);
    List<Path> paths = new ArrayList<>();
    long[] codeWord = new long[Bits.longsFor(code.length())];
    for (int path = 0; path < size; path++) {
      pass.codeWord(path, codeWord);
      if (pass.metric(path) != DEAD) {
        paths.add(new Path(pass.metric(path), Arrays.stream(codeWord).boxed().toList()));
      }
    }
    return paths;
  }

  @Test
  void vectorsKeepTheSamePathsInTheSameLanes() {
    Random random = new Random(1);
    for (int round = 0; round < 2 * SIZES.length; round++) {
      PolarCode code = RandomCodes.next(random, 7);
      int largest = List.of(2, 40, 127).get(round % 3);
      int[] llrs = random.ints(code.length(), -largest, largest + 1).toArray();
      int size = SIZES[round / 2];
      assertEquals(
          run(code, DecoderSettings.defaults(), new ScalarKernels(), llrs, size),
          run(code, DecoderSettings.defaults(), new SimdKernels(), llrs, size),
          code + ", L = " + size);
    }
  }

  /**
   * Under min-sum a whole path's metric is the sum of the channel's LLRs that disagree with its
   * code word.
   */
  @Test
  void pathsAreDistinctCodeWordsWhoseMetricIsTheirDistance() {
    Random random = new Random(2);
    for (int round = 0; round < 8 * SIZES.length; round++) {
      PolarCode code = RandomCodes.next(random, 6);
      int[] llrs = random.ints(code.length(), -2, 3).toArray();
      int size = SIZES[round / 8];
      List<Path> paths = run(code, COARSE, new ScalarKernels(), llrs, size);
      assertEquals(size, paths.stream().map(Path::codeWord).distinct().count(), code.toString());
      int best = paths.stream().mapToInt(path -> distance(path, llrs)).min().orElseThrow();
      for (Path path : paths) {
        assertEquals(distance(path, llrs) - best, path.metric(), code.toString());
        assertIsCodeWord(code, path);
      }
    }
  }

  /** With nothing frozen a list loses nothing, so its metrics are the least sums of magnitudes. */
  @ParameterizedTest
  @ValueSource(ints = {1, 3, 32, 100, 256})
  void findsTheLikeliestCodeWordsWhereNothingIsFrozen(int size) {
    PolarCode code = PolarCode.builder(64, 64).crc(Crc.NONE).build();
    Random random = new Random(size);
    for (int round = 0; round < 10; round++) {
      int[] llrs = random.ints(64, -127, 128).toArray();
      List<Integer> sums = List.of(0);
      for (int llr : llrs) {
        sums =
            Stream.concat(sums.stream(), sums.stream().map(sum -> sum + Math.abs(llr)))
                .filter(sum -> sum < DEAD)
                .sorted()
                .limit(size)
                .toList();
      }
      assertEquals(
          sums,
          run(code, COARSE, new ScalarKernels(), llrs, size).stream()
              .map(Path::metric)
              .sorted()
              .toList());
    }
  }

  private static int distance(Path path, int[] llrs) {
    long[] codeWord = path.codeWord().stream().mapToLong(bits -> bits).toArray();
    return IntStream.range(0, llrs.length)
        .map(i -> Math.max(0, (2 * Bits.get(codeWord, i) - 1) * llrs[i]))
        .sum();
  }

  private static void assertIsCodeWord(PolarCode code, Path path) {
    long[] u = path.codeWord().stream().mapToLong(bits -> bits).toArray();
    Bits.transform(u);
    for (ParityBit parity : code.parityBits()) {
      if (parity.sources().stream().mapToInt(source -> Bits.get(u, source)).sum() % 2 == 1) {
        Bits.toggle(u, parity.position());
      }
      assertEquals(0, Bits.get(u, parity.position()));
    }
    assertTrue(Arrays.stream(code.frozenPositions()).allMatch(i -> Bits.get(u, i) == 0));
  }
}
