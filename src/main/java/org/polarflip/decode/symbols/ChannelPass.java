package org.polarflip.decode.symbols;

import org.polarflip.decode.Job;
import org.polarflip.decode.Status;
import org.polarflip.signal.symbols.ChannelEstimate;

/** One decoding of a frame of symbols, under one estimate of its channel. Reused. */
final class ChannelPass {
  /**
   * What passing a CRC of 16 bits says for a hypothesis. Other CRCs need no figure of their own.
   */
  private static final double CRC_NATS = 11;

  final ChannelEstimate channel = new ChannelEstimate();
  final float[] llrs;

  /** The job of the inner decoder, whose input is the LLRs. */
  final Job job;

  /** The caller's job, whose input is the symbols. */
  Job frame;

  /** Whether a payload from this pass must wait until the other hypotheses have had theirs. */
  boolean needsSecondLook;

  /** As the demapper gave them. */
  double bestNats;

  double magnitudeSum;

  ChannelPass(int length, int index) {
    llrs = new float[length];
    job = new Job().input(llrs, 0).tag(index);
    frame = job;
  }

  /**
   * After SC: the log-likelihood of the estimate together with SC's code word, whether or not that
   * passed the CRC. A wrong carrier leaves values that no code word fits, which is how the code
   * tells the hypotheses apart. A code word that passes the CRC, though in doubt, counts for more.
   */
  double nats() {
    double crc = job.status() == Status.OK ? CRC_NATS : 0;
    return bestNats - job.result().errorShare() * magnitudeSum + crc;
  }
}
