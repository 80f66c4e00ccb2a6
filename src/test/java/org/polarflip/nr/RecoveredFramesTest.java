package org.polarflip.nr;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.polarflip.code.PolarCode;
import org.polarflip.code.RateRecovery;
import org.polarflip.decode.Job;
import org.polarflip.frame.SoftFrame;
import org.polarflip.link.LinkSpec;
import org.polarflip.testing.NoisyFrames;
import org.polarflip.testing.Specs;

class RecoveredFramesTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "nr-pdcch -K 39 -E 108",
        "nr-pdcch -K 39 -E 216 --rnti 7",
        "nr-pdcch -K 39 -E 1728 --positive one",
        "nr-uci -K 401 -E 1201"
      })
  void valuesAfterRateRecoveryDecodeWhateverStandsForUnsentBits(String flags) {
    NrScheme asSent = (NrScheme) Specs.of("--preset " + flags).scheme();
    LinkSpec spec = Specs.of("--rate-recovered --preset " + flags);
    NoisyFrames.Frame frame = new NoisyFrames(asSent, 7, 1).next();
    PolarCode code = asSent.code();
    float[] recovered = new float[spec.scheme().frameLength()];
    for (int block = 0; block < recovered.length / code.length(); block++) {
      float[] values = new float[code.length()];
      Arrays.fill(values, 1e20f);
      new RateRecovery(asSent.block().map(), bit -> bit)
          .recover(frame.llrs(), block * asSent.block().values(), values);
      System.arraycopy(values, 0, recovered, block * values.length, values.length);
    }
    Job job = spec.link().newDecoder().decode(recovered);
    assertArrayEquals(frame.payload(), job.payload());
    assertArrayEquals(
        frame.payload(),
        spec.link().newDecoder().decode(Frames.encode(spec.scheme(), frame.payload())).payload());
  }

  @Test
  void aFrameStillBringsTheSizeThatWasSent() {
    SoftFrame frame = new SoftFrame(new float[256]).metadata(Map.of("E", 216L));
    LinkSpec spec = Specs.of("--preset nr-pdcch -K 39 -E 108 --rate-recovered");
    assertEquals(216, ((NrScheme) spec.links().linkFor(frame).scheme()).sentBits());
  }
}
