package org.polarflip.decode.vector;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.Objects;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.Engine;
import org.polarflip.decode.Job;
import org.polarflip.decode.Scheme;
import org.polarflip.decode.Supervisor;
import org.polarflip.testing.NoisyFrames;

/** Run in a JVM of its own: decodes until a round allocates nothing, and prints what it got. */
final class JvmProbe {
  /** With -Xbatch all is compiled long before. */
  private static final int MAX_ROUNDS = 5000;

  /** At every width these take one vector, two, and more. */
  private static final int[] LIST_SIZES = {16, 32, 64, 100, 130};

  private final Decoder[] decoders;
  private final Job[][] jobs;

  /** A code of rate 1/2, and one of a rate so low that its LLRs are halved on the way. */
  JvmProbe(Engine engine) {
    PolarCode[] codes = {PolarCode.builder(256, 128).build(), PolarCode.builder(512, 8).build()};
    decoders = new Decoder[codes.length];
    jobs = new Job[codes.length][150];
    for (int c = 0; c < codes.length; c++) {
      decoders[c] = engine.plan(codes[c], DecoderSettings.defaults()).get();
      NoisyFrames source = new NoisyFrames(Scheme.of(codes[c]), c == 0 ? 2 : 5, 6);
      for (int i = 0; i < jobs[c].length; i++) {
        float[] llrs = source.next().llrs();
        byte[] bytes = new byte[llrs.length];
        for (int j = 0; j < llrs.length; j++) {
          // Rounded, since JDKs differ in the last digits of their Gaussians.
          bytes[j] = (byte) Math.round(5 * llrs[j]);
          llrs[j] = 0.37f * bytes[j];
        }
        jobs[c][i] = i < 80 ? new Job().input(llrs, 0) : new Job().input(bytes, 0);
      }
      for (int i = 0; i < LIST_SIZES.length; i++) {
        jobs[c][77 + i].request().askForList(LIST_SIZES[i], 50);
      }
    }
  }

  public static void main(String[] args) {
    System.out.println(VectorEngine.best().description());
    JvmProbe probe = new JvmProbe(VectorEngine.best());
    ThreadMXBean thread = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long allocated = -1;
    for (int round = 0; round < MAX_ROUNDS && allocated != 0; round++) {
      long before = thread.getCurrentThreadAllocatedBytes();
      probe.round();
      allocated = thread.getCurrentThreadAllocatedBytes() - before;
    }
    System.out.println(probe.digest());
    System.out.println(allocated + " bytes allocated in the last round");
  }

  void round() {
    for (int c = 0; c < decoders.length; c++) {
      decoders[c].decode(jobs[c], jobs[c].length, Supervisor.NONE);
      decoders[c].decode(jobs[c], 6, Supervisor.NONE);
      decoders[c].decode(jobs[c], 1, Supervisor.NONE);
    }
  }

  int digest() {
    return Arrays.stream(jobs)
        .flatMap(Arrays::stream)
        .map(
            job ->
                Objects.hash(
                    job.status().name(),
                    Arrays.hashCode(job.payload()),
                    job.extraAttempts(),
                    Arrays.hashCode(job.flips()),
                    job.correctedBits()))
        .toList()
        .hashCode();
  }
}
