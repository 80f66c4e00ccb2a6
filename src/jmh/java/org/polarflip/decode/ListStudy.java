package org.polarflip.decode;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.polarflip.code.Construction;
import org.polarflip.code.Crc;
import org.polarflip.code.Encoder;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.vector.VectorEngine;

/**
 * Counts the errors of the 8-bit vector list decoder and of the exact list, on the same frames.
 * Each argument is a point: {@code N,K,L,EbN0,frames}, and optionally the step to which LLRs are
 * rounded.
 */
public final class ListStudy {
  private static final ThreadMXBean CLOCK = ManagementFactory.getThreadMXBean();

  private ListStudy() {}

  public static void main(String[] args) {
    for (String point : args) {
      double[] v = Arrays.stream(point.split(",")).mapToDouble(Double::parseDouble).toArray();
      PolarCode code =
          PolarCode.builder((int) v[0], (int) v[1])
              .crc(Crc.parse(v[0] > 1024 ? "crc32" : "crc16"))
              .construction(Construction.GA, v[3])
              .build();
      System.out.println(
          point + ": " + run(code, (int) v[2], v[3], (int) v[4], v.length > 5 ? v[5] : 1e-6));
    }
  }

  private static String run(PolarCode code, int paths, double ebN0Db, int frames, double step) {
    DecoderSettings settings = DecoderSettings.defaults().withGuard(false);
    Decoder[] decoders = {
      ListEngine.of(paths, VectorEngine.best()).plan(code, settings).get(),
      ListEngine.exact(paths, VectorEngine.best()).plan(code, settings).get()
    };
    SplittableRandom random = new SplittableRandom(1);
    Encoder encoder = Scheme.of(code).newEncoder();
    double mean = 4 * Math.pow(10, ebN0Db / 10) * code.payloadBits() / code.length();
    byte[] payload = new byte[code.payloadBits() / 8];
    float[] llrs = new float[code.length()];
    // Frames by which decoders lost them: bit 0 is the vector list, bit 1 the exact list.
    int[] lost = new int[4];
    long[] nanos = new long[2];
    for (int frame = 0; frame < frames; frame++) {
      random.nextBytes(payload);
      encoder.encode(payload, llrs);
      for (int i = 0; i < llrs.length; i++) {
        llrs[i] = Math.round((mean * llrs[i] + Math.sqrt(2 * mean) * random.nextGaussian()) / step);
      }
      int losers = 0;
      for (int d = 0; d < 2; d++) {
        nanos[d] -= CLOCK.getCurrentThreadCpuTime();
        losers |= Arrays.equals(payload, decoders[d].decode(llrs).payload()) ? 0 : 1 << d;
        nanos[d] += CLOCK.getCurrentThreadCpuTime();
      }
      lost[losers]++;
    }
    return "both lose %d, only the lanes %d, only the exact list %d; %.0f and %.0f us a frame"
        .formatted(lost[3], lost[1], lost[2], nanos[0] / 1e3 / frames, nanos[1] / 1e3 / frames);
  }
}
