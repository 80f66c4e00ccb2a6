package org.polarflip.decode.vector.sc;

/** One decoder's {@link Lanes}, for each number of lanes that the plan has passes for. */
public final class LaneSets {
  private final Lanes[] narrowestFirst;
  private final int widest;

  public LaneSets(DecodePlan plan) {
    narrowestFirst =
        plan.widths.stream().map(passes -> new Lanes(plan, passes)).toArray(Lanes[]::new);
    widest = plan.usesManyLanes ? narrowestFirst.length - 1 : 0;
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
