package org.polarflip.decode.rescue;

import java.util.Arrays;
import java.util.function.Supplier;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.DecoderWrapper;
import org.polarflip.decode.Engine;
import org.polarflip.decode.Job;
import org.polarflip.decode.JobRequest;
import org.polarflip.decode.RescueState.Phase;
import org.polarflip.decode.Scheme;
import org.polarflip.decode.guard.SignalStrength;

/**
 * The decoder that spends T on more than flips. It is the outermost wrapper of a scheme's decoder,
 * and so sees frames as they were sent, still scrambled and interleaved. Every frame gets SC and a
 * few flips; those that fail go on to {@link RescueStages}.
 */
public final class RescueDecoder extends DecoderWrapper {
  private final Scheme scheme;
  private final Inner inner;
  private final int attempts;
  private final RescueStages stages;
  private OpenFrame[] open = {};
  private int openCount;

  private RescueDecoder(
      Scheme scheme, DecoderSettings settings, SignalStrength strength, Decoder inner) {
    this.scheme = scheme;
    this.inner = wrap(inner, this::holdBackIfOpen);
    attempts = settings.attempts();
    stages =
        new RescueStages(
            scheme, settings, strength, new PassBatch(this, inner, scheme.frameLength()));
  }

  /** Adds rescue to a scheme's decoders, where the settings and the engine allow it. */
  public static Supplier<Decoder> around(
      Scheme scheme, Engine engine, DecoderSettings settings, Supplier<Decoder> decoders) {
    DecoderSettings own = settings.on(engine, scheme.code().crc().width());
    if (!own.rescue().isOn()) {
      return decoders;
    }
    return () -> new RescueDecoder(scheme, own, new SignalStrength(scheme), decoders.get());
  }

  @Override
  public int preferredBatch() {
    return inner.preferredBatch();
  }

  @Override
  protected int longestList() {
    return stages.longestList();
  }

  @Override
  protected void decodeFrames(Job[] jobs, int count) {
    makeRoom(count);
    openCount = 0;
    decodeWithFirstFlips(jobs, count);
    stages.run(open, openCount);
  }

  private void makeRoom(int count) {
    int old = open.length;
    if (old < count) {
      open = Arrays.copyOf(open, count);
      for (int i = old; i < count; i++) {
        open[i] = new OpenFrame(scheme.frameLength(), scheme.payloadBits());
      }
    }
  }

  private void decodeWithFirstFlips(Job[] jobs, int count) {
    for (int i = 0; i < count; i++) {
      if (isRescuable(jobs[i])) {
        jobs[i].request().limitStage(stages.budget().firstFlips(budget(jobs[i])));
        jobs[i].rescueState().enter(Phase.FIRST_FLIPS);
      }
    }
    try {
      inner.decode(jobs, count);
    } finally {
      for (int i = 0; i < count; i++) {
        jobs[i].request().limitStage(JobRequest.NO_LIMIT);
        jobs[i].rescueState().enter(Phase.FLIPS_ONLY);
      }
    }
  }

  /** A job with an order limit asks for the paper's algorithm. */
  private static boolean isRescuable(Job job) {
    return job.request().orderLimit() == DecoderSettings.ANY_ORDER
        && job.request().listPaths() == 0;
  }

  private int budget(Job job) {
    return Math.min(attempts, job.request().attemptLimit());
  }

  /** Whether more attempts could help: not with an idle signal, whose code word has been found. */
  private static boolean mayYetDecode(Job job) {
    return switch (job.status()) {
      case CRC_FAILED, NO_SIGNAL -> true;
      case REJECTED -> !job.result().finding().refuses();
      case OK -> job.result().log2ErrorOdds() > OpenFrame.DOUBTFUL_LOG2_ODDS;
      case DEADLINE, DROPPED -> false;
    };
  }

  /** Passes on the frames that are settled, and holds back the others. */
  private void holdBackIfOpen(Job frame) {
    if (mayYetDecode(frame) && isRescuable(frame)) {
      frame.request().limitStage(JobRequest.NO_LIMIT);
      open[openCount++].open(frame, budget(frame), supervisor());
    } else {
      supervisor().finished(frame);
    }
  }
}
