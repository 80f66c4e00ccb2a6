package org.polarflip.decode.vector.kernel;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.guard.Calibration;
import org.polarflip.decode.guard.EvidenceBound;
import org.polarflip.decode.guard.SoftOutputKernel;
import org.polarflip.decode.vector.kernel.Step.Op;
import org.polarflip.signal.LevelMeter;

/** Checks each vector kernel against its scalar kernel. */
class ScalarKernelsTest {
  private static final int REGION = 1024;
  private static final int LLRS = 0;
  private static final int OUT = REGION;
  private static final int BITS = 2 * REGION;
  private static final int FLIPS = 3 * REGION;

  private static final List<Op> NARROW =
      List.of(
          Op.ADD_SIGNED,
          Op.ADD,
          Op.ADD_THEN_CHECK,
          Op.SLICE_RIGHT,
          Op.FOUR_REPETITION,
          Op.FOUR_PARITY_CHECK);

  private final ScalarKernels scalar = new ScalarKernels();
  private final ScalarKernels vector = new SimdKernels();
  private final Random random = new Random(1);

  @ParameterizedTest
  @EnumSource(value = Op.class, mode = EnumSource.Mode.EXCLUDE, names = "SINGLE_FRAME_NODE")
  void stepsMatch(Op op) {
    boolean onLeaves = op.compareTo(Op.FOUR_LEAVES) >= 0;
    int least = op.name().matches(".*_TWICE|.*_THEN_CHECK") ? 2 : 1;
    for (int size = least; size <= (onLeaves ? vector.maxLanes() : 256); size *= 2) {
      for (int round = 1; round < 16; round++) {
        int pattern = op == Op.LEAF ? 1 : round;
        Step[] step = {new Step(op, LLRS, OUT, BITS, FLIPS, size, pattern)};
        byte[] expected = llrsAndBits(2 * REGION, NARROW.contains(op) ? 63 : 127);
        byte[] actual = expected.clone();
        scalar.run(step, expected);
        vector.run(step, actual);
        // Past what a step defines, the vector kernel may leave anything.
        int[] defined =
            switch (op) {
              case CHECK, ADD_SIGNED, ADD, WIDE_ADD_SIGNED, WIDE_ADD ->
                  new int[] {OUT, size, BITS, REGION};
              case CHECK_TWICE, ADD_THEN_CHECK, WIDE_ADD_THEN_CHECK ->
                  new int[] {OUT, size, FLIPS, size / 2, BITS, REGION};
              case SLICE_RIGHT, COMBINE_TWICE -> new int[] {BITS, 2 * size, LLRS, REGION};
              case HALVE -> new int[] {LLRS, size, BITS, REGION};
              case SLICE, CLEAR, PARITY, SINGLE_FRAME_NODE -> new int[] {BITS, size, LLRS, REGION};
              case COMBINE, REPEAT -> new int[] {BITS, REGION, LLRS, REGION};
              case FOUR_LEAVES -> new int[] {BITS, 4 * size, OUT, Integer.bitCount(pattern) * size};
              case FOUR_REPETITION, FOUR_PARITY_CHECK -> new int[] {BITS, 4 * size, LLRS, REGION};
              case LEAF -> new int[] {BITS, size, OUT, size};
            };
        for (int i = 0; i < defined.length; i += 2) {
          int end = defined[i] + defined[i + 1];
          assertArrayEquals(
              Arrays.copyOfRange(expected, defined[i], end),
              Arrays.copyOfRange(actual, defined[i], end),
              step[0].toString());
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {32, 64, 1024, 32768})
  void measuringAndPackingMatch(int length) {
    float[] floats = new float[length + 3];
    byte[] bytes = new byte[length + 3];
    random.nextBytes(bytes);
    Arrays.fill(bytes, 8, 24, (byte) -128);
    for (int i = 0; i < floats.length; i++) {
      floats[i] = i % 7 == 0 ? random.nextInt(80) - 39.5f : (float) (5 * random.nextGaussian());
    }
    LevelMeter plain = scalar.newMeter();
    LevelMeter fast = vector.newMeter();
    plain.measure(floats, 3, length);
    fast.measure(floats, 3, length);
    assertArrayEquals(sums(plain), sums(fast));
    plain.measure(bytes, 3, length);
    fast.measure(bytes, 3, length);
    assertArrayEquals(sums(plain), sums(fast));

    for (float gain : new float[] {1, -0.5f, 0.99f, 3.7f, 42.4f, -63.6f, 1e-9f, -1e9f, 1e38f}) {
      int limit = gain > 1 ? Step.WIDE_LIMIT : Calibration.MAX_UNITS;
      long[] expected = new long[length / 4];
      long[] actual = new long[length / 4];
      scalar.newQuantiser(length).pack(floats, 3, gain, limit, expected, 0);
      scalar.newQuantiser(length).pack(bytes, 3, gain, expected, length / 8);
      Quantiser quantiser = vector.newQuantiser(length);
      // Only 0 to 3 leave a whole frame to read ahead.
      quantiser.expect(floats, random.nextInt(-2, 6));
      quantiser.pack(floats, 3, gain, limit, actual, 0);
      quantiser.pack(bytes, 3, gain, actual, length / 8);
      assertArrayEquals(expected, actual, "gain " + gain);
    }
  }

  @Test
  void bothTranspositionsPutEachByteInItsRowAndLane() {
    int lanes = vector.maxLanes();
    long[] tile = random.longs(lanes).toArray();
    int[] rows = {5, 0, 7, 2, 1, 6, 3, 4};
    byte[] expected = new byte[8 * lanes];
    for (int lane = 0; lane < lanes; lane++) {
      for (int k = 0; k < 8; k++) {
        expected[rows[k] * lanes + lane] =
            (byte) (tile[lane % 8 * (lanes / 8) + lane / 8] >> 8 * k);
      }
    }
    for (ScalarKernels kernels : new ScalarKernels[] {scalar, vector}) {
      byte[] actual = new byte[8 * lanes];
      kernels.transpose(tile.clone(), 1, lanes, lanes, actual, 0, rows, 0);
      assertArrayEquals(expected, actual);
    }
  }

  @Test
  void softOutputsMatch() {
    float[] expected = new float[256];
    float[] survival = new float[expected.length];
    float[] branching = new float[expected.length];
    for (int i = 0; i < expected.length; i++) {
      expected[i] = (float) Math.exp(4 * random.nextGaussian());
      survival[i] = random.nextInt(3) / 2f;
      branching[i] = random.nextInt(2);
    }
    float[] actual = expected.clone();
    for (int half = expected.length / 2; half > 0; half /= 2) {
      float[][] sums = new float[4][SoftOutputKernel.BLOCKS];
      scalar.newSoftOutput().follow(expected, survival, branching, sums[0], sums[1]);
      vector.newSoftOutput().follow(actual, survival, branching, sums[2], sums[3]);
      assertArrayEquals(sums[0], sums[2]);
      assertArrayEquals(sums[1], sums[3]);
      scalar.newSoftOutput().split(expected, half);
      vector.newSoftOutput().split(actual, half);
      assertArrayEquals(expected, actual);
    }
  }

  @Test
  void packedBitsMatch() {
    for (int lanes = 8; lanes <= vector.maxLanes(); lanes *= 2) {
      byte[] memory = llrsAndBits(65 * lanes + Layout.MAX_VECTOR_BYTES, 63);
      long[] expected = new long[lanes + 8];
      long[] actual = new long[lanes + 8];
      scalar.packBits(memory, memory.length / 2, 64, lanes, expected);
      vector.packBits(memory, memory.length / 2, 64, lanes, actual);
      assertArrayEquals(Arrays.copyOf(expected, lanes), Arrays.copyOf(actual, lanes));
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void fitsMatchEvenWhenEverySumIsAtItsLargest(boolean extreme) {
    EvidenceBound bound =
        new Calibration(PolarCode.builder(1024, 4).build(), DecoderSettings.defaults())
            .evidenceBound();
    for (int lanes : new int[] {1, 8, vector.maxLanes()}) {
      int bytes = 4096 * lanes;
      byte[] memory = llrsAndBits(bytes, 63);
      if (extreme) {
        Arrays.fill(memory, 0, bytes, (byte) 63);
        Arrays.fill(memory, bytes, 2 * bytes, (byte) -1);
      }
      assertEquals(
          fit(scalar, memory, new FitSums(bound, lanes)),
          fit(vector, memory, new FitSums(bound, lanes)));
    }
  }

  private static List<Integer> fit(ScalarKernels kernels, byte[] memory, FitSums fit) {
    kernels.fit(memory, 0, memory.length / 2, memory.length / 2, fit);
    return IntStream.range(0, FitSums.SUMS * fit.lanes())
        .mapToObj(i -> fit.get(i % FitSums.SUMS, i / FitSums.SUMS))
        .toList();
  }

  private static double[] sums(LevelMeter meter) {
    return new double[] {meter.magnitudeSum(), meter.squareSum()};
  }

  /** LLRs, rich in zeros and extremes, and then as many bits. */
  private byte[] llrsAndBits(int each, int limit) {
    byte[] memory = new byte[2 * each];
    for (int i = 0; i < each; i++) {
      memory[i] =
          (byte)
              (random.nextInt(4) == 0
                  ? limit * (random.nextInt(3) - 1)
                  : random.nextInt(-limit, limit + 1));
      memory[each + i] = (byte) -random.nextInt(2);
    }
    return memory;
  }
}
