package org.polarflip.link;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.polarflip.frame.FrameTester;
import org.polarflip.frame.FrameTester.Verdict;
import org.polarflip.testing.NoisyFrames;
import org.polarflip.testing.Specs;

class LinkTesterTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "-N 256 -K 128",
        "-N 256 -K 128 --crc none",
        "-N 256 -K 100 -E 200 --shorten last"
      })
  void aSweepPassesTheSameFramesAsTheFullTest(String flags) {
    LinkSpec spec = Specs.of(flags);
    int count = FrameTester.BATCH;
    int length = spec.scheme().frameLength();
    float[] stream = new float[count * length];
    for (int i = 0; i < count; i++) {
      float[] frame = new NoisyFrames(spec.scheme(), 5 - i * 0.15, i).next().llrs();
      System.arraycopy(frame, 0, stream, i * length, length);
    }
    int[] offsets = IntStream.range(0, count).map(i -> i * length).toArray();
    Verdict[] swept = new Verdict[count];
    Verdict[] tested = new Verdict[count];
    LinkTester tester = new LinkTester(spec);
    tester.sweep(stream, offsets, count, swept);
    tester.test(stream, offsets, count, tested);

    assertTrue(List.of(tested).containsAll(List.of(Verdict.PASS, Verdict.FAIL)));
    for (int i = 0; i < count; i++) {
      assertEquals(tested[i] == Verdict.NOISE ? Verdict.FAIL : tested[i], swept[i], "frame " + i);
    }
  }
}
