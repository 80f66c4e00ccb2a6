package org.polarflip.chain;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.polarflip.BadInputException;
import org.polarflip.util.SplitMix64;
import org.polarflip.util.Terminal;

/**
 * A rule that gives a permutation for each N. Senders rely on it, so it never changes.
 *
 * <p>A pulse or a fade takes out neighbouring values. In bit-reversed order, which GNU Radio's
 * encoder sends, neighbours protect the same payload bits, so a short pulse can take all that is
 * known of one. An interleaver spreads the damage, and adds no delay beyond the frame.
 *
 * @param numbers none, the seed of {@code random}, or the three shifts of {@code xorshift}
 */
public record Interleaver(List<Long> numbers) {
  public static final Interleaver NONE = new Interleaver(List.of());

  private static final int SHOWN_CHARACTERS = 40;

  public Interleaver {
    numbers = List.copyOf(numbers);
  }

  /** Reads {@code none}, {@code random[:SEED]} or {@code xorshift:A,B,C}. */
  public static Interleaver parse(String text) {
    String word = text.toLowerCase(Locale.ROOT).replaceAll("\\s", "");
    if (word.equals("none")) {
      return NONE;
    }
    if (word.equals("random")) {
      return new Interleaver(List.of(1L));
    }
    if (!word.matches("random:\\d{1,18}|xorshift:[1-9]\\d?,[1-9]\\d?,[1-9]\\d?")) {
      throw new BadInputException(
          "--interleaver '%s' is unknown; use random, random:SEED, xorshift:A,B,C with shifts from 1, or none; a file goes to --position-map"
              .formatted(Terminal.safe(text, SHOWN_CHARACTERS)));
    }
    String[] fields = word.substring(word.indexOf(':') + 1).split(",", -1);
    return new Interleaver(Arrays.stream(fields).map(Long::valueOf).toList());
  }

  /** For each place in the output, the place in the input. */
  public int[] permutation(int length) {
    int[] order = IntStream.range(0, length).toArray();
    if (numbers.size() == 1) {
      shuffle(order, numbers.get(0));
    } else if (!numbers.isEmpty()) {
      fillWithStates(order);
    }
    return order;
  }

  /** The Fisher-Yates shuffle. Senders rely on its exact order, so it must never change. */
  private static void shuffle(int[] order, long seed) {
    long state = seed;
    for (int i = order.length - 1; i > 0; i--) {
      state += SplitMix64.GAMMA;
      int other = (int) Long.remainderUnsigned(SplitMix64.mix(state), i + 1L);
      int moved = order[other];
      order[other] = order[i];
      order[i] = moved;
    }
  }

  /** Place 0 stays. The other places take the xorshift register's states, from the state 1 on. */
  private void fillWithStates(int[] order) {
    int mask = order.length - 1;
    int[] shifts = numbers.stream().mapToInt(shift -> (int) Math.min(31, shift)).toArray();
    int state = 1;
    for (int i = 1; i < order.length; i++) {
      state ^= state << shifts[0] & mask;
      state ^= state >>> shifts[1];
      state ^= state << shifts[2] & mask;
      if (state == 1 && i < mask) {
        throw new BadInputException(
            "--interleaver %s repeats after %d states, and N = %d needs %d; use the sender's shifts for this N"
                .formatted(this, i, order.length, mask));
      }
      order[i] = state;
    }
  }

  /** The text that {@link #parse} reads back. */
  @Override
  public String toString() {
    String listed = String.join(",", numbers.stream().map(String::valueOf).toList());
    return numbers.isEmpty() ? "none" : (numbers.size() == 1 ? "random:" : "xorshift:") + listed;
  }
}
