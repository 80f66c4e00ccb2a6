package org.polarflip.probe;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.polarflip.code.Bits;
import org.polarflip.code.Crc;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.plain.SuccessiveCancellation;

/**
 * Finds the code of frames that are already cut out. Only positions and bit order need a pass of SC
 * each; sign, systematic or not, and the CRC are all read from the word that it gives.
 */
public final class CodeSearch {
  private static final int[] NO_FLIPS = {};

  /** A frame as SC decided it, with the share of its magnitudes that disagrees. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Word(long[] u, long[] x, double misfit) {}

  private record Size(Design design, int payloadBits, int crcBits) {}

  private final Map<Size, int[]> constructed = new HashMap<>();
  private long settingsTried;

  /** How many settings all searches so far have tried. */
  public long settingsTried() {
    return settingsTried;
  }

  /** The guess under which most frames pass, if any has a case; the caller weighs it. */
  public Optional<Match> best(SearchSpace space, List<float[]> frames) {
    Match best = null;
    Set<String> seen = new HashSet<>();
    for (Design design : space.designs()) {
      for (Size size : sizes(space, design)) {
        int[] positions =
            constructed.computeIfAbsent(
                size, s -> space.positions(design, s.payloadBits(), s.crcBits()));
        if (positions.length == 0 || !seen.add(size.crcBits() + Arrays.toString(positions))) {
          continue;
        }
        for (boolean reversed : space.bitReversed()) {
          List<Word> words = decode(frames, positions, reversed);
          for (Guess guess : guesses(space, size, reversed)) {
            best = better(best, check(guess, positions, words));
          }
        }
        if (best != null && best.nearlyAll() && beyondChance(best)) {
          return Optional.of(best);
        }
      }
    }
    return Optional.ofNullable(best);
  }

  public boolean beyondChance(Match match) {
    return match
        .passes()
        .beyondChance(match.guess().crc().width(), 2 * match.signs().size(), settingsTried);
  }

  private @Nullable Match better(@Nullable Match best, Match other) {
    if (!beyondChance(other) && !other.passes().repetitive()) {
      return best;
    }
    return best == null || weight(other) > weight(best) ? other : best;
  }

  /** Among equal counts the longer CRC is the likelier: a short one passes by chance. */
  private double weight(Match match) {
    return (beyondChance(match) ? match.signs().size() : 0)
        + match.passes().count()
        + match.guess().crc().width() / 100.0;
  }

  /** GNU Radio's K includes the CRC, so that reading of K is tried too. */
  private static List<Size> sizes(SearchSpace space, Design design) {
    List<Integer> widths = space.crcs().stream().map(Crc::width).distinct().toList();
    List<Size> sizes = new ArrayList<>();
    widths.forEach(width -> sizes.add(new Size(design, space.payloadBits(), width)));
    widths.forEach(width -> sizes.add(new Size(design, space.payloadBits() - width, width)));
    return sizes;
  }

  private static List<Guess> guesses(SearchSpace space, Size size, boolean reversed) {
    List<Guess> guesses = new ArrayList<>();
    for (boolean lsbFirst : space.lsbFirst()) {
      for (boolean systematic : space.systematic()) {
        for (Crc crc : space.crcs()) {
          if (crc.width() == size.crcBits()) {
            guesses.add(
                new Guess(size.payloadBits(), crc, size.design(), reversed, systematic, lsbFirst));
          }
        }
      }
    }
    return guesses;
  }

  private static List<Word> decode(List<float[]> frames, int[] positions, boolean reversed) {
    int length = frames.get(0).length;
    PolarCode code =
        PolarCode.builder(length, positions.length)
            .crc(Crc.NONE)
            .infoPositions(positions)
            .bitReversed(reversed)
            .build();
    SuccessiveCancellation sc = new SuccessiveCancellation(code, false);
    float[] llrs = new float[length];
    List<Word> words = new ArrayList<>();
    for (float[] frame : frames) {
      for (int sent = 0; sent < length; sent++) {
        llrs[code.codeBitAt(sent)] = Samples.finite(frame[sent]);
      }
      sc.run(llrs, NO_FLIPS);
      long[] x = new long[Bits.longsFor(length)];
      sc.codeword(x);
      long[] u = x.clone();
      Bits.transform(u);
      words.add(new Word(u, x, misfit(llrs, x)));
    }
    return words;
  }

  private static double misfit(float[] llrs, long[] x) {
    double against = 0;
    double all = Double.MIN_NORMAL;
    for (int i = 0; i < llrs.length; i++) {
      all += Math.abs(llrs[i]);
      against += Math.max(0, (2 * Bits.get(x, i) - 1) * llrs[i]);
    }
    return against / all;
  }

  private Match check(Guess guess, int[] positions, List<Word> words) {
    settingsTried += 2;
    List<Integer> signs = new ArrayList<>(Collections.nCopies(words.size(), 0));
    Passes passes = new Passes();
    double misfit = 0;
    for (int i = 0; i < words.size(); i++) {
      for (int sign = 1; sign >= -1 && signs.get(i) == 0; sign -= 2) {
        byte[] payload = checkedPayload(guess, positions, words.get(i), sign < 0);
        if (payload != null) {
          signs.set(i, sign);
          passes.add(payload);
          misfit += words.get(i).misfit();
        }
      }
    }
    return new Match(guess, signs, passes, misfit / Math.max(1, passes.count()));
  }

  /** Inverting a frame inverts all of x, which is the last bit of u. */
  private static byte @Nullable [] checkedPayload(
      Guess guess, int[] positions, Word word, boolean inverted) {
    int payloadBits = guess.payloadBits();
    long[] source = guess.systematic() ? word.x() : word.u();
    int firstInverted =
        !inverted ? positions.length : guess.systematic() ? 0 : positions.length - 1;
    byte[] payload = new byte[Bits.bytesFor(payloadBits)];
    for (int bit = 0; bit < payloadBits; bit++) {
      int slot = guess.lsbFirst() ? Bits.mirroredInByte(bit, payloadBits) : bit;
      int value = Bits.get(source, positions[slot]) ^ (slot >= firstInverted ? 1 : 0);
      payload[bit >> 3] |= (byte) (value << (7 - (bit & 7)));
    }
    long check = 0;
    for (int bit = 0; bit < guess.crc().width(); bit++) {
      int slot =
          payloadBits + (guess.lsbFirst() ? Bits.mirroredInByte(bit, guess.crc().width()) : bit);
      check = check << 1 | (Bits.get(source, positions[slot]) ^ (slot >= firstInverted ? 1 : 0));
    }
    return check == guess.crc().compute(payload, payloadBits) ? payload : null;
  }
}
