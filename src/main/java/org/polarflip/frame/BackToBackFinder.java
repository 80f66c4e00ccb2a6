package org.polarflip.frame;

/** Finds frames that follow each other with nothing between them, from a known boundary. */
class BackToBackFinder implements FrameFinder {
  final int length;

  /** Where the next frame starts. */
  long next;

  BackToBackFinder(int length) {
    this.length = length;
  }

  @Override
  public void advance(StreamWindow window, FrameIntake intake) {
    while (next + length <= window.end()) {
      cut(window, intake);
    }
  }

  final void cut(StreamWindow window, FrameIntake intake) {
    window.lend(next, length, intake);
    next += length;
  }

  @Override
  public long keepFrom(StreamWindow window) {
    return next;
  }

  @Override
  public void resume(long index, long lostValues) {
    long boundary = lostValues < 0 ? 0 : lostValues == 0 ? index : next;
    next = index + Math.floorMod(boundary - index, length);
  }

  @Override
  public int unfinished(StreamWindow window) {
    return (int) Math.max(0, window.end() - next);
  }

  @Override
  public String kind() {
    return "fixed";
  }

  @Override
  public void save(Checkpoint state) {
    state.put("next", next);
  }

  @Override
  public void load(Checkpoint state, long from) {
    next = state.index("next", from);
  }
}
