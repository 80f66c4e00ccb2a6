package org.polarflip.decode.guard;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.Scheme;
import org.polarflip.decode.vector.VectorEngine;
import org.polarflip.testing.NoisyFrames;
import org.polarflip.testing.OnVectors;
import org.polarflip.testing.Trial;

/** What the guard stops of noise, and what it costs in true frames. */
@OnVectors
class GuardRatesIT {
  private static final PolarCode PAPER = PolarCode.builder(1024, 512).build();
  private static final DecoderSettings ON = DecoderSettings.defaults().withAttempts(400);

  @ParameterizedTest
  @CsvSource({
    "1024, 512, gaussian",
    "1024, 512, hard",
    "1024, 512, faded",
    "256, 128, gaussian",
    "128, 64, gaussian"
  })
  void noiseThatPassesTheCrcIsRefused(int length, int payloadBits, String kind) {
    PolarCode code = PolarCode.builder(length, payloadBits).build();
    List<NoisyFrames.Frame> frames = frames(code, 0, 1500);
    Supplier<DoubleUnaryOperator> noise =
        () -> {
          Random random = new Random(8);
          return ignored ->
              switch (kind) {
                case "hard" -> Math.signum(random.nextGaussian());
                case "faded" -> random.nextGaussian() * rayleigh(random);
                default -> random.nextGaussian();
              };
        };
    assertTrue(
        Trial.of(decoder(code, ON.withGuard(false)), frames, Trial.each(noise.get())).accepted()
            > 2);
    Trial guarded = Trial.of(decoder(code, ON), frames, Trial.each(noise.get()));
    assertEquals(0, guarded.accepted());
    if (length == 1024 && kind.equals("gaussian")) {
      assertTrue(guarded.meanExtraAttempts() < 10, guarded.toString());
    }
  }

  @ParameterizedTest
  @CsvSource({"awgn, 1.6", "faded, 3.9", "clipped, 1.8", "hard, 3.5"})
  void signalsLoseLittleToIt(String kind, double ebN0Db) {
    List<NoisyFrames.Frame> frames = frames(PAPER, kind.equals("faded") ? 60 : ebN0Db, 3000);
    double snr = Math.pow(10, ebN0Db / 10);
    Supplier<DoubleUnaryOperator> channel =
        () -> {
          Random random = new Random(9);
          return llr ->
              switch (kind) {
                case "faded" -> {
                  double gain = rayleigh(random);
                  yield gain * (gain * Math.signum(llr) + random.nextGaussian() / Math.sqrt(snr));
                }
                case "clipped" -> Math.max(-2 * snr, Math.min(2 * snr, llr));
                case "hard" -> Math.signum(llr);
                default -> llr;
              };
        };
    int off =
        Trial.of(decoder(PAPER, ON.withGuard(false)), frames, Trial.each(channel.get())).errors();
    int on = Trial.of(decoder(PAPER, ON), frames, Trial.each(channel.get())).errors();
    assertTrue(off > 30 && on < 1.1 * off, on + " errors with the guard, " + off + " without");
  }

  private static double rayleigh(Random random) {
    return Math.sqrt(-Math.log(1 - random.nextDouble()));
  }

  private static Decoder decoder(PolarCode code, DecoderSettings settings) {
    return VectorEngine.best().plan(code, settings).get();
  }

  private static List<NoisyFrames.Frame> frames(PolarCode code, double ebN0Db, int count) {
    return Stream.generate(new NoisyFrames(Scheme.of(code), ebN0Db, 10)::next)
        .limit(count)
        .toList();
  }
}
