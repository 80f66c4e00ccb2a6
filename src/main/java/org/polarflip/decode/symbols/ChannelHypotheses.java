package org.polarflip.decode.symbols;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.polarflip.signal.symbols.CarrierGrid;
import org.polarflip.signal.symbols.ChannelEstimate;
import org.polarflip.signal.symbols.PhaseTerms;
import org.polarflip.signal.symbols.PhaseTracker;

/**
 * The channels that are tried on a frame whose first estimate has failed, the most promising first.
 * All assume the same noise, so that their likelihoods can be compared. Not thread-safe.
 */
final class ChannelHypotheses {
  /** The most cells of the grid that any T buys. */
  private static final int MOST_CELLS = 1024;

  /** The grid's likelihoods are approximate, so cells this far behind the best are still tried. */
  private static final double CELL_MARGIN_NATS = 12;

  /**
   * The phase noise that is followed, as a walk's deviation over 16 symbols in phase steps. On QPSK
   * at rate 1/2 these are about 1° and 3° a symbol.
   */
  private static final double[] WALKS = {1.0 / 6, 1.0 / 2};

  /**
   * A drifting offset leaves the first estimate with the frequency of one end of the frame, so the
   * widest walk is also tracked about others, up to this many of its deviations to each side.
   */
  private static final int DRIFT_DEVIATIONS = 3;

  /** Unscrambled data can favour the inner or the outer points, and so move the gain this far. */
  private static final double MOST_GAIN_ERROR = 2.25;

  private final Demodulator demodulator;
  private final @Nullable CarrierGrid grid;
  private final PhaseTracker[] trackers;
  private final double gainStep;
  private final int gainsEachWay;
  private final ChannelEstimate scratch = new ChannelEstimate();

  private ChannelEstimate[] list = {};
  private int size;
  private int most;

  ChannelHypotheses(Demodulator demodulator) {
    this.demodulator = demodulator;
    PhaseTerms terms = demodulator.terms;
    double step = PhaseTerms.step(demodulator.assumedEsN0);
    grid = terms == null ? null : new CarrierGrid(terms, MOST_CELLS);
    trackers =
        terms == null
            ? new PhaseTracker[0]
            : Arrays.stream(WALKS)
                .mapToObj(walk -> new PhaseTracker(terms, walk * step))
                .toArray(PhaseTracker[]::new);
    gainStep = StrictMath.exp(step);
    gainsEachWay =
        demodulator.constellation.isPsk() ? 0 : (int) (StrictMath.log(MOST_GAIN_ERROR) / step);
  }

  int size() {
    return size;
  }

  ChannelEstimate get(int index) {
    return list[index];
  }

  /**
   * Lists at most so many for the loaded frame. The first has the carrier of its first estimate.
   */
  void listLikeliest(ChannelEstimate first, int count) {
    size = 0;
    most = count;
    ChannelEstimate start = scratch.reset(demodulator.assumedEsN0);
    addWithRotations(start.takeCarrier(first));
    for (int i = 0; i < trackers.length && size < most; i++) {
      addWithRotations(trackers[i].track(start.takeCarrier(first)));
    }
    double gain = 1;
    for (int i = 0; i < gainsEachWay; i++) {
      gain *= gainStep;
      add(start.reset(demodulator.assumedEsN0).takeCarrier(first).amplify(gain));
      add(start.reset(demodulator.assumedEsN0).takeCarrier(first).amplify(1 / gain));
    }
    if (grid != null && size < most) {
      int cells = grid.search(Math.min(MOST_CELLS, most - size + 1), CELL_MARGIN_NATS);
      for (int rank = 1; rank < cells; rank++) {
        add(grid.cell(rank, scratch));
      }
    }
  }

  /** Lists at most so many that follow from the best so far: half a step from it, or drifting. */
  void listFollowing(ChannelEstimate best, int count) {
    size = 0;
    most = count;
    if (grid == null) {
      return;
    }
    for (int slope = -1; slope <= 1; slope++) {
      for (int turn = -1; turn <= 1; turn++) {
        if (slope != 0 || turn != 0) {
          scratch.copyFrom(best);
          add(scratch.shift(slope * grid.frequencyStep() / 2, turn * grid.phaseStep() / 2));
        }
      }
    }
    PhaseTracker widest = trackers[trackers.length - 1];
    for (int i = 0; i <= 2 * DRIFT_DEVIATIONS && size < most; i++) {
      int deviations = i % 2 == 0 ? i / 2 : -(i + 1) / 2;
      scratch.copyFrom(best).shift(deviations * widest.frequencyDeviation(), 0);
      addWithRotations(widest.track(scratch));
    }
  }

  private void addWithRotations(ChannelEstimate channel) {
    int rotations = demodulator.rotations();
    for (int i = 0; i < rotations; i++) {
      add(channel);
      channel.shift(0, 2 * Math.PI / rotations);
    }
  }

  private void add(ChannelEstimate channel) {
    if (size == most) {
      return;
    }
    if (size == list.length) {
      list = Arrays.copyOf(list, size + 1);
      list[size] = new ChannelEstimate();
    }
    list[size++].copyFrom(channel);
  }
}
