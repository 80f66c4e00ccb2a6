package org.polarflip.link;

import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.polarflip.Internal;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.Job;
import org.polarflip.decode.Rescue;
import org.polarflip.decode.RescueState.Phase;
import org.polarflip.decode.Scheme;
import org.polarflip.decode.Supervisor;
import org.polarflip.decode.guard.Calibration;
import org.polarflip.frame.FrameTester;
import org.polarflip.receiver.Link;
import org.polarflip.signal.symbols.Modulation;

/**
 * Tests with plain SC whether a frame starts at an offset, for the framer. It uses the fast engine
 * and the guard whatever the link does, so that the frames that are found do not depend on how they
 * are then decoded.
 */
@Internal
public final class LinkTester implements FrameTester {
  private final int frameLength;
  private final boolean takesSymbols;
  private final double checkBits;
  private final Decoder decoder;
  private final Job[] jobs = new Job[BATCH];

  public LinkTester(LinkSpec spec) {
    this(spec, null);
  }

  /** With a modulation, a frame is its symbols as I and Q in turn, after those of any sync word. */
  LinkTester(LinkSpec spec, @Nullable Modulation modulation) {
    Scheme scheme = spec.unpadded().scheme();
    // With no sync word, each rotation of a carrier that is searched needs a pass.
    int rotations =
        modulation != null && modulation.searchesCarrier() && modulation.leadSymbols() == 0
            ? modulation.constellation().symmetry()
            : 1;
    DecoderSettings settings =
        DecodingSettings.settings(spec, 0)
            .withAttempts(rotations - 1)
            .withRescue(Rescue.OFF)
            .withGuard(true);
    PolarCode code = scheme.code();
    double guardBits =
        new Calibration(code, settings).guard().requiredEvidence(code.payloadBits())
            - code.payloadBits();
    takesSymbols = modulation != null;
    frameLength =
        modulation == null
            ? scheme.frameLength()
            : 2 * (modulation.leadSymbols() + modulation.symbolsFor(scheme.frameLength()));
    checkBits =
        scheme.checkBits(Map.of()) + Math.max(0, guardBits) - (settings.eitherPolarity() ? 1 : 0);
    decoder = new Link("", "", scheme, settings, spec.vectorEngine(), modulation).newDecoder();
    Arrays.setAll(jobs, i -> new Job());
  }

  @Override
  public int frameLength() {
    return frameLength;
  }

  @Override
  public double checkBits() {
    return checkBits;
  }

  @Override
  public void test(float[] values, int[] offsets, int count, Verdict[] verdicts) {
    decode(Phase.FLIPS_ONLY, values, offsets, count, verdicts);
  }

  @Override
  public void sweep(float[] values, int[] offsets, int count, Verdict[] verdicts) {
    decode(Phase.BOUNDARY_SEARCH, values, offsets, count, verdicts);
  }

  private void decode(Phase turn, float[] values, int[] offsets, int count, Verdict[] verdicts) {
    for (int i = 0; i < count; i++) {
      if (takesSymbols) {
        jobs[i].inputSymbols(values, offsets[i], frameLength / 2);
      } else {
        jobs[i].input(values, offsets[i]).rescueState().set(turn, 0, 1);
      }
    }
    decoder.decode(jobs, count, Supervisor.NONE);
    for (int i = 0; i < count; i++) {
      verdicts[i] =
          switch (jobs[i].status()) {
            case OK -> Verdict.PASS;
            case NO_SIGNAL -> Verdict.NOISE;
            default -> Verdict.FAIL;
          };
    }
  }
}
