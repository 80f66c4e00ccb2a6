package org.polarflip.decode.symbols;

import org.jspecify.annotations.Nullable;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.Job;
import org.polarflip.decode.PassTimer;
import org.polarflip.decode.RescuedBy;
import org.polarflip.decode.Status;
import org.polarflip.decode.Supervisor;

/**
 * Spends T on a frame of symbols whose first SC pass has failed. Each of the {@link
 * ChannelHypotheses} gets an SC pass, which is one attempt. Even where none passes the CRC, SC's
 * code words show which hypotheses fit best. The best then gets flips, a list and the other rescue
 * stages of the inner decoder, and the runners-up get a short list each. Not thread-safe.
 *
 * <p>The figures were chosen by counting lost frames on the links of {@code CarrierRatesIT}. 8PSK
 * depends on them most, since its symbols say least about the carrier.
 */
final class CarrierRescue {
  /** The likeliest hypotheses get up to this share of T. */
  private static final double LIKELIEST_SHARE = 0.3;

  /** Those that follow from SC's best one get up to this share. */
  private static final double FOLLOWING_SHARE = 0.05;

  /**
   * A list of 64 and its first flips, which the best hypothesis gets before a runner-up has any.
   */
  private static final int ATTEMPTS_OF_THE_BEST = 80;

  /** A flip and a short list. SC ranks so roughly that many short lists beat a few long ones. */
  private static final int ATTEMPTS_OF_A_RUNNER_UP = 8;

  private static final int MOST_RUNNERS_UP = 24;

  /** A hypothesis that fits this much worse than the best gets no list. */
  private static final double RUNNER_UP_NATS = 50;

  /** A payload from SC is taken at once if log2 of the odds against it is below this. */
  private static final double SURE_LOG2_ODDS = -8;

  /** By so much a payload must lead another that has passed under another hypothesis. */
  private static final double LEAST_LEAD_NATS = 5;

  /**
   * A gain this far off was misjudged. A nearer one passes by luck, which tells of no disturbance.
   */
  private static final double MISJUDGED_GAIN = 1.4;

  private final Demodulator demodulator;
  private final DecoderSettings settings;
  private final ChannelPasses passes;
  private final ChannelHypotheses hypotheses;
  private final Ranking ranking = new Ranking(1 + MOST_RUNNERS_UP);
  private final PassTimer timer = new PassTimer();

  /** The frame's hypotheses that have had SC. The first repeats the first pass. */
  private int tried;

  private boolean outOfTime;

  CarrierRescue(Demodulator demodulator, DecoderSettings settings, ChannelPasses passes) {
    this.demodulator = demodulator;
    this.settings = settings;
    this.passes = passes;
    hypotheses = new ChannelHypotheses(demodulator);
  }

  /** Gives the frame of a first pass its result. */
  void run(ChannelPass first, Supervisor supervisor) {
    Job frame = first.frame;
    demodulator.load(frame);
    int budget = Math.min(settings.attempts(), frame.request().attemptLimit());
    tried = 0;
    outOfTime = false;
    ranking.clear();
    boolean settled = tryHypotheses(first, budget, supervisor);
    int spent = Math.max(0, tried - 1);
    if (!settled) {
      spent = rescueTheBest(first, budget, spent);
    }
    boolean lostToTime = outOfTime && frame.status() != Status.OK;
    frame.result().finish(lostToTime ? Status.DEADLINE : frame.status(), spent);
    passes.clear();
  }

  /** Returns whether that has settled the frame. */
  private boolean tryHypotheses(ChannelPass first, int budget, Supervisor supervisor) {
    boolean rescues =
        settings.rescue().isOn() && first.frame.request().orderLimit() == DecoderSettings.ANY_ORDER;
    int share = rescues ? (int) (LIKELIEST_SHARE * budget) : 0;
    // The rotations are tried even without rescue, since the first estimate is any one of them.
    int extra = Math.min(budget, Math.max(demodulator.rotations() - 1, share));
    hypotheses.listLikeliest(first.channel, 1 + extra);
    if (hypotheses.size() > 1 && runSc(first, supervisor)) {
      return true;
    }
    if (ranking.isEmpty()) {
      ranking.offer(first.channel, 0);
      return false;
    }
    hypotheses.listFollowing(
        ranking.get(0), rescues ? Math.min(budget - extra, (int) (FOLLOWING_SHARE * budget)) : 0);
    return runSc(first, supervisor);
  }

  /** Runs SC on the listed hypotheses, a batch at a time, until that settles the frame. */
  private boolean runSc(ChannelPass first, Supervisor supervisor) {
    for (int next = 0; next < hypotheses.size(); ) {
      outOfTime =
          outOfTime || !supervisor.maySearchDeeper(first.frame) || !timer.tryStart(supervisor);
      if (outOfTime) {
        return false;
      }
      passes.clear();
      for (; next < hypotheses.size() && !passes.isFull(); next++, tried++) {
        ChannelPass pass = passes.next(first.frame);
        pass.channel.copyFrom(hypotheses.get(next));
        // With an attempt before it, even the first has the odds against its payload worked out.
        passes.addSc(pass, Math.max(1, tried), 1 + tried);
      }
      passes.run();
      timer.stop(supervisor);
      for (int i = 0; i < passes.size(); i++) {
        ranking.offer(passes.get(i).channel, passes.get(i).nats());
      }
      ChannelPass winner = likeliestPayload();
      if (winner != null) {
        if (hasCompetitor(winner)) {
          winner.job.result().reject();
        }
        report(first, firstWithPayloadOf(winner));
        return true;
      }
    }
    return false;
  }

  /** The pass of the batch that fits best, among those whose payload is beyond doubt. */
  private @Nullable ChannelPass likeliestPayload() {
    ChannelPass best = null;
    for (int i = 0; i < passes.size(); i++) {
      ChannelPass pass = passes.get(i);
      if (pass.job.status() == Status.OK
          && pass.job.result().log2ErrorOdds() < SURE_LOG2_ODDS
          && (best == null || pass.nats() > best.nats())) {
        best = pass;
      }
    }
    return best;
  }

  /** The earliest pass with the same outcome, so that the simplest hypothesis gets the credit. */
  private ChannelPass firstWithPayloadOf(ChannelPass winner) {
    for (int i = 0; winner.job.status() == Status.OK; i++) {
      ChannelPass pass = passes.get(i);
      if (pass.job.status() == Status.OK && pass.job.result().hasPayloadOf(winner.job.result())) {
        return pass;
      }
    }
    return winner;
  }

  /** Without an interleaver a rotated code word is one too, and passes a short CRC now and then. */
  private boolean hasCompetitor(ChannelPass winner) {
    for (int i = 0; i < passes.size(); i++) {
      ChannelPass pass = passes.get(i);
      if (pass.job.status() == Status.OK
          && pass.nats() > winner.nats() - LEAST_LEAD_NATS
          && !pass.job.result().hasPayloadOf(winner.job.result())) {
        return true;
      }
    }
    return false;
  }

  /** Returns the attempts that have been spent after it. */
  private int rescueTheBest(ChannelPass first, int budget, int spentBefore) {
    int spent = spentBefore;
    int affordable = Math.max(0, budget - spent - ATTEMPTS_OF_THE_BEST) / ATTEMPTS_OF_A_RUNNER_UP;
    int runnersUp = Math.min(affordable, ranking.countWithin(RUNNER_UP_NATS) - 1);
    for (int rank = 0; rank <= runnersUp; rank++) {
      passes.clear();
      ChannelPass pass = passes.next(first.frame);
      demodulator.fitLevels(pass.channel.copyFrom(ranking.get(rank)));
      int attempts =
          rank == 0
              ? budget - spent - runnersUp * ATTEMPTS_OF_A_RUNNER_UP
              : ATTEMPTS_OF_A_RUNNER_UP;
      passes.addWithRescue(pass, attempts, spent, 1 + rank);
      passes.run();
      spent += pass.job.extraAttempts();
      boolean last = pass.job.status() == Status.OK || pass.job.status() == Status.DEADLINE;
      if (rank == 0 || last) {
        report(first, pass);
      }
      if (last) {
        break;
      }
    }
    return spent;
  }

  private void report(ChannelPass first, ChannelPass pass) {
    Job frame = first.frame;
    demodulator.report(frame, pass.job, pass.channel);
    if (pass.job.status() != Status.OK) {
      boolean strong = demodulator.isStrong(pass.channel);
      frame.result().setInputReport(frame.nanValues(), frame.infiniteValues(), strong);
    } else if (!pass.channel.hasCarrierOf(first.channel, demodulator.rotations())) {
      frame.result().setRescuedBy(RescuedBy.CARRIER);
    } else if (pass.channel.gainRatio(first.channel) > MISJUDGED_GAIN) {
      frame.result().setRescuedBy(RescuedBy.LEVEL);
    }
  }
}
