package org.polarflip.release;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/**
 * Compares two builds, each described as a set of one-line facts. Most facts offer something, and
 * must stay. A fact {@code SUBJECT requires X} asks something of the user: it may go, but a subject
 * that was released may gain none.
 */
final class Facts {
  static final String REQUIRES = " requires ";

  private Facts() {}

  /** Every way in which today's build would break a user of the released one. */
  static List<String> breaks(Set<String> released, Set<String> today) {
    List<String> breaks = new ArrayList<>();
    for (String fact : new TreeSet<>(released)) {
      if (!fact.contains(REQUIRES) && !today.contains(fact)) {
        breaks.add("no longer true: " + fact);
      }
    }
    for (String fact : new TreeSet<>(today)) {
      int end = fact.indexOf(REQUIRES);
      if (end >= 0 && released.contains(fact.substring(0, end)) && !released.contains(fact)) {
        breaks.add("new demand: " + fact);
      }
    }
    return breaks;
  }
}
