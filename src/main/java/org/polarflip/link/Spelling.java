package org.polarflip.link;

import java.util.Arrays;
import java.util.Collection;
import java.util.Locale;
import org.polarflip.Internal;

/** The names of settings as people write them. */
@Internal
public final class Spelling {
  private Spelling() {}

  /** A flag's name or a key as written, in the one spelling that is compared. */
  public static String key(String name) {
    int start = 0;
    while (name.startsWith("-", start)) {
      start++;
    }
    String key = name.substring(start).replace('_', '-');
    return key.length() == 1 ? key.toUpperCase(Locale.ROOT) : key;
  }

  /**
   * Whether the word is so close to the name that it is probably a typo of it: one edit for four
   * letters, and two at most.
   */
  static boolean isTypoOf(String word, String name) {
    return editDistance(word, name) <= Math.min(2, name.length() / 4);
  }

  /** The known name that was most likely meant. */
  public static String nearest(String key, Collection<String> known) {
    String best = "";
    int bestDistance = Integer.MAX_VALUE;
    for (String candidate : known) {
      // A shortened name is closer than its missing letters suggest.
      boolean part = key.length() > 2 && candidate.contains(key);
      int distance = editDistance(key, candidate) * (part ? 1 : 4);
      if (distance < bestDistance) {
        best = candidate;
        bestDistance = distance;
      }
    }
    return best;
  }

  private static int editDistance(String a, String b) {
    int[] row = new int[b.length() + 1];
    Arrays.setAll(row, j -> j);
    for (int i = 0; i < a.length(); i++) {
      int diagonal = row[0]++;
      for (int j = 0; j < b.length(); j++) {
        int change = a.regionMatches(true, i, b, j, 1) ? 0 : 1;
        int above = row[j + 1];
        row[j + 1] = Math.min(diagonal + change, Math.min(above, row[j]) + 1);
        diagonal = above;
      }
    }
    return row[b.length()];
  }
}
