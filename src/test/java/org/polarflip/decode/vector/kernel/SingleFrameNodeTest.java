package org.polarflip.decode.vector.kernel;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.polarflip.code.Bits;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.guard.Calibration;
import org.polarflip.decode.vector.RandomCodes;
import org.polarflip.decode.vector.sc.StepCompiler;

/** Checks a single frame's first pass against the plain steps of eight lanes. */
class SingleFrameNodeTest {
  private final Random random = new Random(5);

  @Test
  void givesTheBitsOfTheStepsWithTiesAndSaturation() {
    int singleFrameNodes = 0;
    for (int round = 0; round < 60; round++) {
      PolarCode code = RandomCodes.next(random, 8);
      Calibration calibration = new Calibration(code, DecoderSettings.defaults());
      Layout one = new Layout(code.length(), code.infoPositions().length, 1);
      Layout eight = new Layout(code.length(), code.infoPositions().length, 8);
      Step[] single = StepCompiler.firstPass(calibration, one);
      Step[] plain = StepCompiler.firstPass(calibration, eight);
      singleFrameNodes +=
          (int) Arrays.stream(single).filter(s -> s.op() == Step.Op.SINGLE_FRAME_NODE).count();
      for (int frame = 0; frame < 60; frame++) {
        byte[] llrs = llrs(code);
        byte[] actual = new byte[one.bytes()];
        byte[] expected = new byte[eight.bytes()];
        for (int i = 0; i < llrs.length; i++) {
          actual[one.channel() + i] = llrs[i];
          expected[eight.channel() + 8 * i] = llrs[i];
        }
        ScalarSteps.run(single, actual);
        ScalarSteps.run(plain, expected);
        for (int i = 0; i < llrs.length; i++) {
          assertEquals(expected[eight.bits() + 8 * i], actual[one.bits() + i], code::toString);
        }
      }
    }
    assertTrue(singleFrameNodes > 30, "only " + singleFrameNodes + " such nodes");
  }

  /** A code word under any noise, at scales from nearly all ties to nearly all saturated. */
  private byte[] llrs(PolarCode code) {
    long[] codeWord = new long[Bits.longsFor(code.length())];
    for (int position : code.infoPositions()) {
      codeWord[position >> 6] |= (long) random.nextInt(2) << position;
    }
    Bits.transform(codeWord);
    float gain = 1 << random.nextInt(7);
    double deviation = 1.5 * random.nextDouble();
    byte[] llrs = new byte[code.length()];
    for (int i = 0; i < llrs.length; i++) {
      double value = 1 - 2 * Bits.get(codeWord, i) + deviation * random.nextGaussian();
      llrs[i] = Calibration.quantise((float) value, gain);
    }
    return llrs;
  }
}
