package org.polarflip.decode.vector;

/** A decoder's lanes in each of the plan's widths. */
final class LaneSets {
  private final Lanes[] narrowestFirst;

  LaneSets(Plan plan) {
    narrowestFirst =
        plan.widths.stream().map(passes -> new Lanes(plan, passes)).toArray(Lanes[]::new);
  }

  /** The narrowest with {@code wanted} lanes, or else the widest. */
  Lanes atLeast(int wanted) {
    for (Lanes lanes : narrowestFirst) {
      if (lanes.count() >= wanted) {
        return lanes;
      }
    }
    return narrowestFirst[narrowestFirst.length - 1];
  }
}
