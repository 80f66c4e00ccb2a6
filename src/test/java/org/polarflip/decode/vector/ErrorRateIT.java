package org.polarflip.decode.vector;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.polarflip.code.Construction;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.ReferenceEngine;
import org.polarflip.decode.Scheme;
import org.polarflip.testing.NoisyFrames;
import org.polarflip.testing.OnVectors;
import org.polarflip.testing.Trial;

@OnVectors
class ErrorRateIT {
  /** The paper's code, and rates at which eight bits are tightest. */
  @ParameterizedTest
  @CsvSource({
    "1024, 512, 1.75, 10, 4000",
    "1024, 512, 1.5, 50, 2500",
    "1024, 24, 2.5, 10, 2500",
    "512, 460, 4.5, 10, 3000"
  })
  void defaultsAtAnyScaleLoseLittleToTheReferenceOnTrueLlrs(
      int length, int payloadBits, double ebN0Db, int attempts, int count) {
    PolarCode code =
        PolarCode.builder(length, payloadBits).construction(Construction.GA, ebN0Db).build();
    List<NoisyFrames.Frame> frames =
        Stream.generate(new NoisyFrames(Scheme.of(code), ebN0Db, 7)::next).limit(count).toList();
    DecoderSettings defaults = DecoderSettings.defaults().withAttempts(attempts);
    Decoder reference =
        ReferenceEngine.minSum().plan(code, defaults.withLlrScale(1).withGuard(false)).get();
    int limit = Trial.of(reference, frames, llrs -> llrs).errors();
    assertTrue(limit > 150, limit + " errors are too few to compare");

    Decoder vector = VectorEngine.best().plan(code, defaults).get();
    for (double scale : new double[] {1, 0.3, 30}) {
      int errors = Trial.of(vector, frames, Trial.each(llr -> scale * llr)).errors();
      assertTrue(errors <= 1.1 * limit, errors + " errors at scale " + scale + " against " + limit);
    }
  }
}
