package org.polarflip.tool.simulate;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.polarflip.code.Bits;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.Engine;
import org.polarflip.decode.Job;
import org.polarflip.decode.PlainScheme;
import org.polarflip.decode.Scheme;
import org.polarflip.decode.Supervisor;
import org.polarflip.decode.guard.AcceptanceCheck;
import org.polarflip.decode.guard.Calibration;
import org.polarflip.decode.guard.InputScaler;
import org.polarflip.decode.guard.Levels;
import org.polarflip.decode.reference.SuccessiveCancellation;
import org.polarflip.signal.LevelMeter;

/**
 * Gives genie-aided decoders the LLRs of a frame's code words, multiplied by the sent symbols so
 * that positive means right. The code is linear, so those decoders may then assume that all zeros
 * were sent. Each thread needs its own.
 *
 * <p>A scheme such as 5G's has rate matching and scrambling before its decoder. To get the LLRs
 * after those steps, this class gives the scheme an engine of its own, and decodes the frame twice:
 * as sent, which reveals the code words, and as received.
 */
public final class Genie {
  private static final DecoderSettings TRUE_LLRS =
      DecoderSettings.defaults().withAttempts(0).withLlrScale(1).withGuard(false);

  private final PolarCode code;
  private final boolean plain;
  private final Decoder chain;
  private final List<float[]> signedLlrs = new ArrayList<>();
  private final List<long[]> sentCodeWords = new ArrayList<>();
  private boolean decodingSentFrame;
  private int calls;
  private double maskBits;

  public Genie(Scheme scheme) {
    code = scheme.code();
    plain = scheme instanceof PlainScheme;
    chain = scheme.plan(new TapEngine(), TRUE_LLRS).get();
    if (plain) {
      signedLlrs.add(new float[code.length()]);
    }
  }

  /** One array for each code word, in natural order, valid until the next call. */
  public List<float[]> signedLlrs(float[] sent, float[] received) {
    if (plain) {
      float[] only = signedLlrs.get(0);
      for (int i = 0; i < only.length; i++) {
        only[code.codeBitAt(i)] = sent[i] * received[i];
      }
      return signedLlrs;
    }
    signedLlrs.clear();
    sentCodeWords.clear();
    decodingSentFrame = true;
    chain.decode(sent);
    decodingSentFrame = false;
    calls = 0;
    chain.decode(received);
    return signedLlrs;
  }

  /** The bits of CRC that are left to check the last frame, after the chain's masks. */
  double checkBits() {
    return code.crc().width() - maskBits;
  }

  private final class TapEngine implements Engine {
    @Override
    public Supplier<Decoder> plan(PolarCode inner, DecoderSettings settings) {
      return () -> new Tap(new Calibration(inner, TRUE_LLRS));
    }

    @Override
    public String description() {
      return "oracle";
    }
  }

  /**
   * Records the LLRs. It answers both frames with the code words that were sent, so that the scheme
   * makes the same calls both times.
   */
  private final class Tap implements Decoder {
    private final Calibration calibration;
    private final InputScaler scaler;
    private final AcceptanceCheck acceptance;
    private final SuccessiveCancellation sc;
    private final Levels levels = new Levels();

    Tap(Calibration calibration) {
      this.calibration = calibration;
      scaler = new InputScaler(calibration, new LevelMeter());
      acceptance = new AcceptanceCheck(calibration);
      sc = new SuccessiveCancellation(calibration.code(), false);
    }

    @Override
    public int preferredBatch() {
      return 1;
    }

    @Override
    public void decode(Job[] jobs, int count, Supervisor supervisor) {
      for (int i = 0; i < count; i++) {
        answer(jobs[i]);
        supervisor.finished(jobs[i]);
      }
    }

    private void answer(Job job) {
      float[] llrs = new float[code.length()];
      byte[] quantised = new byte[code.length()];
      scaler.measure(job, levels);
      scaler.read(job, levels, llrs, quantised);
      if (decodingSentFrame) {
        sentCodeWords.add(new long[Bits.longsFor(code.length())]);
        sc.run(llrs, new int[0]);
        sc.codeword(sentCodeWords.get(sentCodeWords.size() - 1));
      }
      int call = decodingSentFrame ? sentCodeWords.size() - 1 : calls++;
      if (call >= sentCodeWords.size()
          || !calibration.passes(
              code.messageMap().syndrome(sentCodeWords.get(call)), job.request().crcMasks())) {
        acceptance.fail(job, false, 0);
        return;
      }
      long[] codeWord = sentCodeWords.get(call).clone();
      if (!decodingSentFrame) {
        for (int i = 0; i < llrs.length; i++) {
          llrs[i] *= 1 - 2 * Bits.get(codeWord, i);
        }
        signedLlrs.add(llrs);
        maskBits = job.request().crcMasks().bits();
      }
      acceptance.judge(job, levels, quantised, codeWord, 0);
    }
  }
}
