package org.polarflip.tool.simulate;

import java.util.function.Supplier;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.CrcMasks;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.DecoderWrapper;
import org.polarflip.decode.Engine;
import org.polarflip.decode.Job;
import org.polarflip.decode.Supervisor;

/**
 * Counts the bit errors of failed frames. A decoder that gives up returns no payload, so such a
 * frame is charged with the errors in plain SC's result. Each thread needs its own.
 */
public final class BitErrors {
  private final Decoder uncheckedSc;
  private final Job[] job = {new Job()};
  private final int[] counts;
  private final long[] serials;

  public BitErrors(Decoder uncheckedSc, int capacity) {
    this.uncheckedSc = uncheckedSc;
    counts = new int[capacity];
    serials = new long[capacity];
  }

  /** Plain SC that returns its payload even if the CRC fails. */
  public static Supplier<Decoder> plan(Point point) {
    return point.plan(
        new UncheckedEngine(point.assumptions().engine()),
        point.settings().withAttempts(0).withGuard(false));
  }

  public int ofPlainSc(NoisyBatch batch, int frame) {
    if (serials[frame] != batch.serial()) {
      serials[frame] = batch.serial();
      batch.load(frame, job[0]);
      uncheckedSc.decode(job, 1, Supervisor.NONE);
      counts[frame] = between(batch.payloads[frame], job[0].payload());
    }
    return counts[frame];
  }

  public static int between(byte[] sent, byte[] decoded) {
    int count = 0;
    for (int i = 0; i < sent.length; i++) {
      count += Integer.bitCount((sent[i] ^ (i < decoded.length ? decoded[i] : 0)) & 0xFF);
    }
    return count;
  }

  /**
   * An engine that accepts any CRC. It goes inside the scheme's decoder, which would otherwise
   * replace the jobs' CRC masks with its own.
   */
  private record UncheckedEngine(Engine engine) implements Engine {
    @Override
    public Supplier<Decoder> plan(PolarCode code, DecoderSettings settings) {
      Supplier<Decoder> plan = engine.plan(code, settings);
      return () -> new UncheckedDecoder(plan.get(), CrcMasks.anyOnLast(code.crc().width()));
    }

    @Override
    public String description() {
      return engine.description();
    }
  }

  private static final class UncheckedDecoder extends DecoderWrapper {
    private final Inner decoder;
    private final CrcMasks anyCrc;

    UncheckedDecoder(Decoder decoder, CrcMasks anyCrc) {
      this.decoder = wrap(decoder, job -> supervisor().finished(job));
      this.anyCrc = anyCrc;
    }

    @Override
    public int preferredBatch() {
      return decoder.preferredBatch();
    }

    @Override
    protected void decodeFrames(Job[] jobs, int count) {
      for (int i = 0; i < count; i++) {
        jobs[i].request().crcMasks(anyCrc);
      }
      decoder.decode(jobs, count);
    }
  }
}
