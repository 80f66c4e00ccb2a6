package org.polarflip.decode.symbols;

import java.util.Arrays;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.Job;
import org.polarflip.decode.PassTimer;
import org.polarflip.decode.RescuedBy;
import org.polarflip.decode.Status;
import org.polarflip.decode.Supervisor;
import org.polarflip.signal.symbols.ChannelEstimate;

/**
 * Spends T on a frame of symbols whose first SC pass has failed. Each of the {@link
 * ChannelHypotheses} gets an SC pass, which is one attempt. Even where none passes the CRC, SC's
 * code words show which hypotheses fit best. Those then get flips, a list and the other rescue
 * stages of the inner decoder. Not thread-safe.
 */
final class CarrierRescue {
  /** The hypotheses get up to this share of T. */
  private static final double HYPOTHESES_SHARE =
      Double.parseDouble(System.getProperty("hs", "0.3"));

  /** The carriers around the best one that are tried last. */
  private static final int NEIGHBOURS = Integer.getInteger("nb", 8);

  /** A list of 64 and its first flips. Less is not worth keeping for a runner-up. */
  private static final int ATTEMPTS_OF_A_RUNNER_UP = Integer.getInteger("ar", 77);

  private static final int MOST_RUNNERS_UP = Integer.getInteger("ru", 3);

  /** A hypothesis that fits this much worse than the best gets no list. */
  private static final double RUNNER_UP_NATS = Double.parseDouble(System.getProperty("rn", "30"));

  /** A payload from SC is taken at once if log2 of the odds against it is below this. */
  private static final double SURE_LOG2_ODDS = -8;

  private final Demodulator demodulator;
  private final DecoderSettings settings;
  private final ChannelPasses passes;
  private final ChannelHypotheses hypotheses;
  private final PassTimer timer = new PassTimer();

  /** The hypotheses that fit best, in falling order. */
  private final ChannelEstimate[] leaders = new ChannelEstimate[1 + MOST_RUNNERS_UP];

  private final double[] leaderNats = new double[leaders.length];
  private int leaderCount;

  private int spent;
  private boolean outOfTime;

  CarrierRescue(Demodulator demodulator, DecoderSettings settings, ChannelPasses passes) {
    this.demodulator = demodulator;
    this.settings = settings;
    this.passes = passes;
    hypotheses = new ChannelHypotheses(demodulator);
    Arrays.setAll(leaders, i -> new ChannelEstimate());
  }

  /** Gives the frame of a first pass its result. */
  void run(ChannelPass first, Supervisor supervisor) {
    Job frame = first.frame;
    demodulator.load(frame);
    int budget = Math.min(settings.attempts(), frame.request().attemptLimit());
    spent = 0;
    leaderCount = 0;
    outOfTime = false;
    if (!searchHypotheses(first, budget, supervisor)) {
      if (leaderCount == 0) {
        rank(first.channel, 0);
      }
      rescueLeaders(first, budget);
    }
    boolean lostToTime = outOfTime && frame.status() != Status.OK;
    frame.result().finish(lostToTime ? Status.DEADLINE : frame.status(), spent);
    passes.clear();
  }

  /** Returns whether the frame has its payload. */
  private boolean searchHypotheses(ChannelPass first, int budget, Supervisor supervisor) {
    boolean rescues =
        settings.rescue().isOn() && first.frame.request().orderLimit() == DecoderSettings.ANY_ORDER;
    int rotations = demodulator.isAmbiguous() ? demodulator.constellation.symmetry() : 1;
    int share = rescues ? (int) (HYPOTHESES_SHARE * budget) : 0;
    // The first hypothesis repeats the first pass, and so is no extra attempt.
    hypotheses.findFor(first.channel, 1 + Math.min(budget, Math.max(rotations - 1, share)));
    if (hypotheses.size() == 1) {
      return false;
    }
    spent = -1;
    boolean found = runSc(first, supervisor);
    spent = Math.max(0, spent);
    if (!found && leaderCount > 0 && share > NEIGHBOURS) {
      hypotheses.findAround(leaders[0], NEIGHBOURS);
      found = runSc(first, supervisor);
    }
    return found;
  }

  /** Runs SC on the listed hypotheses, a batch at a time, until one gives the payload. */
  private boolean runSc(ChannelPass first, Supervisor supervisor) {
    for (int next = 0; next < hypotheses.size(); ) {
      outOfTime |= !supervisor.maySearchDeeper(first.frame) || !timer.tryStart(supervisor);
      if (outOfTime) {
        return false;
      }
      passes.clear();
      for (; next < hypotheses.size() && !passes.isFull(); next++) {
        ChannelPass pass = passes.next(first.frame);
        pass.channel.copyFrom(hypotheses.get(next));
        spent++;
        passes.addSc(pass, Math.max(1, spent), 1 + spent);
      }
      passes.run();
      timer.stop(supervisor);
      ChannelPass best = passes.get(0);
      for (int i = 0; i < passes.size(); i++) {
        ChannelPass pass = passes.get(i);
        rank(pass.channel, pass.nats());
        if (isSure(pass) != isSure(best) ? isSure(pass) : pass.nats() > best.nats()) {
          best = pass;
        }
      }
      if (isSure(best)) {
        demodulator.fitLevels(best.channel);
        report(first, best);
        return true;
      }
    }
    return false;
  }

  private static boolean isSure(ChannelPass pass) {
    return pass.job.status() == Status.OK && pass.job.result().log2ErrorOdds() < SURE_LOG2_ODDS;
  }

  private void rank(ChannelEstimate channel, double nats) {
    if (leaderCount == leaders.length && nats <= leaderNats[leaderCount - 1]) {
      return;
    }
    leaderCount = Math.min(leaders.length, leaderCount + 1);
    int place = leaderCount - 1;
    ChannelEstimate copy = leaders[place].copyFrom(channel);
    for (; place > 0 && leaderNats[place - 1] < nats; place--) {
      leaders[place] = leaders[place - 1];
      leaderNats[place] = leaderNats[place - 1];
    }
    leaders[place] = copy;
    leaderNats[place] = nats;
  }

  private void rescueLeaders(ChannelPass first, int budget) {
    int count = 1;
    while (count < leaderCount
        && leaderNats[count] > leaderNats[0] - RUNNER_UP_NATS
        && (count + 1) * ATTEMPTS_OF_A_RUNNER_UP <= budget - spent) {
      count++;
    }
    for (int i = 0; i < count; i++) {
      passes.clear();
      ChannelPass pass = passes.next(first.frame);
      demodulator.fitLevels(pass.channel.copyFrom(leaders[i]));
      int attempts = budget - spent - (count - 1 - i) * ATTEMPTS_OF_A_RUNNER_UP;
      attempts = i == 0 ? attempts : ATTEMPTS_OF_A_RUNNER_UP;
      passes.addWithRescue(pass, attempts, spent, 1 + i);
      passes.run();
      spent += pass.job.extraAttempts();
      Status status = pass.job.status();
      if (i == 0 || status == Status.OK || status == Status.DEADLINE) {
        report(first, pass);
      }
      if (status == Status.OK || status == Status.DEADLINE) {
        return;
      }
    }
  }

  private void report(ChannelPass first, ChannelPass pass) {
    Job frame = first.frame;
    demodulator.report(frame, pass.job, pass.channel);
    if (pass.job.status() != Status.OK) {
      boolean strong = demodulator.isStrong(pass.channel);
      frame.result().setInputReport(frame.nanValues(), frame.infiniteValues(), strong);
    } else if (!pass.channel.hasCarrierOf(first.channel)) {
      frame.result().setRescuedBy(RescuedBy.CARRIER);
    }
  }
}
