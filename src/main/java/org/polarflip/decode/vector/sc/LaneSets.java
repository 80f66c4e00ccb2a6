package org.polarflip.decode.vector.sc;

/** A decoder's lanes in each of the plan's widths. */
public final class LaneSets {
  private final Lanes[] narrowestFirst;
  private final int widest;

  public LaneSets(DecodePlan plan) {
    narrowestFirst =
        plan.widths.stream().map(passes -> new Lanes(plan, passes)).toArray(Lanes[]::new);
    widest = plan.sharesPasses ? narrowestFirst.length - 1 : 0;
  }

  /** The narrowest with {@code wanted} lanes, or else the widest that the plan uses. */
  public Lanes atLeast(int wanted) {
    int chosen = 0;
    while (chosen < widest && narrowestFirst[chosen].count() < wanted) {
      chosen++;
    }
    return narrowestFirst[chosen];
  }
}
