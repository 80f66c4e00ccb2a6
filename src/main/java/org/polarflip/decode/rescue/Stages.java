package org.polarflip.decode.rescue;

import org.jspecify.annotations.Nullable;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.Job;
import org.polarflip.decode.Job.Turn;
import org.polarflip.decode.RescuedBy;
import org.polarflip.decode.Scheme;
import org.polarflip.decode.Status;
import org.polarflip.decode.Supervisor;
import org.polarflip.decode.guard.FrameShape;

/**
 * What follows the first flips, in order: the level readings for which a frame gives cause, a list
 * on its best reading, slips, and more flips. The passes of a batch run together, but count as if
 * each had waited for the one before. Not thread-safe.
 */
final class Stages {
  /** Fewer values tell nothing of their channel. */
  private static final int SHORTEST_READ_FRAME = 64;

  private final int length;
  private final boolean readsLevels;
  private final LevelReadings levels;
  private final FrameShape shape;
  private final @Nullable Slips slips;
  private final Shares shares;
  private final PassBatch batch;

  /** Holds the best reading of the frame that is being searched. */
  private final Job bestReading = new Job();

  Stages(Scheme scheme, DecoderSettings settings, FrameShape shape, Decoder decoder) {
    this.shape = shape;
    length = scheme.frameLength();
    boolean readable = length >= SHORTEST_READ_FRAME;
    readsLevels = readable && settings.rescue().level();
    levels = new LevelReadings(length);
    slips = readable && settings.rescue().slip() ? new Slips(scheme, settings) : null;
    shares = new Shares(settings.rescue(), slips == null ? 0 : slips.most());
    batch = new PassBatch(decoder, length);
  }

  Shares shares() {
    return shares;
  }

  /** Tries the level readings of many frames, and reports those that this closes. */
  void readLevels(OpenFrame[] frames, int count, Supervisor supervisor) {
    batch.clear();
    for (int i = 0; readsLevels && i < count; i++) {
      OpenFrame frame = frames[i];
      if (frame.left() > 0 && supervisor.mayContinue(frame.job())) {
        addLevelReadings(frame);
      } else if (frame.left() > 0 && frame.job().status() != Status.NO_SIGNAL) {
        frame.runOutOfTime();
        supervisor.finished(frame.job());
      }
      if (batch.room() < LevelReadings.MOST || i == count - 1) {
        runLevelReadings(supervisor);
      }
    }
  }

  private void addLevelReadings(OpenFrame frame) {
    int count = levels.read(frame.job());
    frame.misread = levels.convincing();
    frame.addReadings(count);
    int each = 1 + shares.flipsOfAReading(frame.budget());
    // A reading that does not convince must not take the attempts of a short list.
    int left = frame.misread ? frame.left() : frame.left() - shares.listWords(frame.left());
    for (int i = 0; i < count && i * each < left; i++) {
      int flips = Math.min(each, left - i * each) - 1;
      float[] input = batch.add(frame, Turn.FIRST, flips, frame.spent() + i * each + 1);
      System.arraycopy(levels.reading(i), 0, input, 0, length);
    }
  }

  private void runLevelReadings(Supervisor supervisor) {
    batch.run(supervisor);
    for (int i = 0; i < batch.size(); i++) {
      OpenFrame frame = batch.frame(i);
      Job pass = batch.job(i);
      if (frame.closed()) {
        continue;
      }
      if (frame.misread
          && frame.job().status() == Status.NO_SIGNAL
          && pass.status() == Status.CRC_FAILED) {
        // It was the disturbance that looked like noise.
        frame.job().finish(Status.CRC_FAILED, frame.spent());
      }
      frame.take(pass, 1 + pass.extraAttempts(), RescuedBy.LEVEL);
      if (frame.closed()) {
        supervisor.finished(frame.job());
      }
    }
    batch.clear();
  }

  /** Spends the rest of a frame's budget, or a part of it if the frame looks like noise. */
  void searchDeeper(OpenFrame frame, Supervisor supervisor) {
    if (frame.left() > 0 && frame.job().status() == Status.NO_SIGNAL) {
      checkNoise(frame, supervisor);
    } else if (frame.left() > 0) {
      searchSignal(frame, supervisor);
    }
    batch.clear();
  }

  private void searchSignal(OpenFrame frame, Supervisor supervisor) {
    Job best = frame.job();
    if (frame.misread) {
      levels.read(frame.job());
      best = bestReading.input(levels.reading(0), 0);
    }
    // The operator has more use for the news of interference than for that of a list.
    RescuedBy byList = frame.misread ? RescuedBy.LEVEL : RescuedBy.LIST;
    int words = shares.listWords(frame.left());
    int paths = Shares.paths(words);
    int before = Shares.wordsBefore(paths);
    list(frame, best, Shares.paths(before), before, byList, supervisor);
    list(frame, best, paths, Math.min(words, frame.left()), byList, supervisor);
    if (frame.misread) {
      list(
          frame,
          frame.job(),
          paths,
          shares.secondListWords(frame.left()),
          RescuedBy.LIST,
          supervisor);
    }
    if (slips != null && frame.left() > 0) {
      undoSlips(slips, frame, best, supervisor);
    }
    int flips = shares.lastFlips(frame.budget(), frame.left());
    if (flips > 0 && mayStart(frame, supervisor)) {
      Job pass = lonePass(frame, best, flips);
      batch.run(supervisor);
      frame.take(pass, pass.extraAttempts(), frame.misread ? RescuedBy.LEVEL : RescuedBy.FLIP);
    }
  }

  /**
   * Noise that is not plain may be a weak or uneven signal. It gets a list with all its paths, of
   * which only the likeliest are tried. Under load it stays noise.
   */
  private void checkNoise(OpenFrame frame, Supervisor supervisor) {
    if (!shape.isPlainNoise(frame.job()) && supervisor.maySearchDeeper(frame.job())) {
      int words = shares.listWords(frame.left());
      Job pass = lonePass(frame, frame.job(), words == 0 ? frame.left() : words);
      pass.listPass(Shares.paths(words), Shares.wordsForNoise(words));
      batch.run(supervisor);
      if (pass.status() == Status.OK) {
        frame.take(pass, pass.extraAttempts(), words == 0 ? RescuedBy.FLIP : RescuedBy.LIST);
      } else {
        frame.spend(pass.extraAttempts());
      }
    }
  }

  private void list(
      OpenFrame frame, Job source, int paths, int words, RescuedBy stage, Supervisor supervisor) {
    if (words > 0 && mayStart(frame, supervisor)) {
      Job pass = lonePass(frame, source, words).listPass(paths, words);
      batch.run(supervisor);
      frame.take(pass, pass.extraAttempts(), stage);
    }
  }

  /** Every reading runs, even after one has passed: two words may explain a slip equally well. */
  private void undoSlips(Slips search, OpenFrame frame, Job source, Supervisor supervisor) {
    int count = search.begin(source, frame.left(), shape.isStrong(source));
    frame.addReadings(count);
    for (int first = 0; first < count; first += batch.size()) {
      if (!mayStart(frame, supervisor)) {
        return;
      }
      batch.clear();
      for (int number = first; number < count && batch.room() > 0; number++) {
        search.read(number, batch.add(frame, Turn.LATER, 0, frame.spent() + batch.size() + 1));
      }
      batch.run(supervisor);
      frame.spend(batch.size());
      for (int i = 0; i < batch.size(); i++) {
        if (batch.job(i).status() == Status.OK) {
          search.consider(first + i, batch.job(i), frame.job());
        }
      }
    }
    frame.take(search.verdict(), 0, RescuedBy.SLIP);
  }

  /** A batch of one pass, which reads the source's input where it lies. */
  private Job lonePass(OpenFrame frame, Job source, int attempts) {
    batch.clear();
    batch.add(frame, Turn.LATER, attempts, frame.spent());
    return batch.job(0).inputOf(source);
  }

  private static boolean mayStart(OpenFrame frame, Supervisor supervisor) {
    if (!frame.closed() && !supervisor.maySearchDeeper(frame.job())) {
      frame.runOutOfTime();
    }
    return !frame.closed();
  }
}
