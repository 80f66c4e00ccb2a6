package org.polarflip.tool.simulate.baseline;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.polarflip.tool.simulate.RandomSource;

/**
 * A (3,6)-regular LDPC code by progressive edge growth: each new edge goes to the emptiest of the
 * checks that lie farthest away. Immutable, and the same for a length on every run.
 */
public final class LdpcCode {
  static final int CHECKS_PER_BIT = 3;
  static final int BITS_PER_CHECK = 6;

  private static final int WANTED_GIRTH = 8;
  private static final int MAX_TRIES = 200;

  /** Checks farther than this many steps count as equally far: they close no cycle below 10. */
  private static final int HORIZON = 4;

  private static final Map<Integer, LdpcCode> BY_LENGTH = new ConcurrentHashMap<>();

  /** Edge e belongs to check e / 6. */
  private final int[] bitOfEdge;

  /** Bit b has the edges at [3 b, 3 b + 3). */
  private final int[] edgesOfBit;

  private int girth = 2 * (HORIZON + 1);

  private LdpcCode(int length, long seed) {
    bitOfEdge = new int[CHECKS_PER_BIT * length];
    edgesOfBit = new int[CHECKS_PER_BIT * length];
    Arrays.fill(edgesOfBit, -1);
    int[] degrees = new int[length / 2];
    RandomSource random = new RandomSource(seed);
    for (int slot = 0; slot < edgesOfBit.length; slot++) {
      int bit = slot / CHECKS_PER_BIT;
      int[] distances = distances(bit, degrees);
      int check = choose(distances, degrees, random);
      girth = Math.min(girth, 2 * (distances[check] + 1));
      edgesOfBit[slot] = check * BITS_PER_CHECK + degrees[check]++;
      bitOfEdge[edgesOfBit[slot]] = bit;
    }
  }

  /** The code of an even length. Short ones cannot reach girth 8, and get the best one found. */
  public static LdpcCode of(int length) {
    return BY_LENGTH.computeIfAbsent(length, LdpcCode::bestOfSeveral);
  }

  /** The last edges have no choice of check left, so growth may have to start again. */
  private static LdpcCode bestOfSeveral(int length) {
    LdpcCode best = new LdpcCode(length, 0);
    for (int seed = 1; seed < MAX_TRIES && best.girth < WANTED_GIRTH; seed++) {
      LdpcCode next = new LdpcCode(length, seed);
      best = next.girth > best.girth ? next : best;
    }
    return best;
  }

  /** For each check, the steps from check to check that lead there from one of the bit's. */
  private int[] distances(int bit, int[] degrees) {
    int[] distances = new int[degrees.length];
    Arrays.fill(distances, HORIZON);
    int[] queue = new int[degrees.length];
    int end = reach(bit, 0, distances, queue, 0);
    for (int next = 0; next < end && distances[queue[next]] < HORIZON - 1; next++) {
      int check = queue[next];
      for (int k = 0; k < degrees[check]; k++) {
        end =
            reach(
                bitOfEdge[check * BITS_PER_CHECK + k], distances[check] + 1, distances, queue, end);
      }
    }
    return distances;
  }

  private int reach(int bit, int distance, int[] distances, int[] queue, int queued) {
    int end = queued;
    for (int k = 0; k < CHECKS_PER_BIT && edge(bit, k) >= 0; k++) {
      int check = edge(bit, k) / BITS_PER_CHECK;
      if (distances[check] == HORIZON) {
        distances[check] = distance;
        queue[end++] = check;
      }
    }
    return end;
  }

  private static int choose(int[] distances, int[] degrees, RandomSource random) {
    int best = -1;
    int bestScore = -1;
    int ties = 0;
    for (int check = 0; check < degrees.length; check++) {
      int room = BITS_PER_CHECK - degrees[check];
      int score = room == 0 ? -2 : distances[check] * (BITS_PER_CHECK + 1) + room;
      if (score > bestScore) {
        bestScore = score;
        best = check;
        ties = 1;
      } else if (score == bestScore && ((random.nextLong() >>> 32) * ++ties) >>> 32 == 0) {
        best = check;
      }
    }
    return best;
  }

  int length() {
    return bitOfEdge.length / CHECKS_PER_BIT;
  }

  int bitOf(int edge) {
    return bitOfEdge[edge];
  }

  /** The k-th edge of a bit. */
  int edge(int bit, int k) {
    return edgesOfBit[bit * CHECKS_PER_BIT + k];
  }
}
