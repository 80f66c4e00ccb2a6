package org.polarflip.link;

import static java.util.Objects.requireNonNullElse;
import static org.polarflip.link.ChainSettings.INTERLEAVER;
import static org.polarflip.link.ChainSettings.NO_PUNCTURING;
import static org.polarflip.link.ChainSettings.POSITION_MAP;
import static org.polarflip.link.ChainSettings.PUNCTURE;
import static org.polarflip.link.ChainSettings.SHORTEN;
import static org.polarflip.link.CodeSettings.FRAME_LENGTH;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.code.Bits;
import org.polarflip.code.PolarCode;
import org.polarflip.code.PositionMap;

/**
 * Which code bits a link sends, and in what order. A <em>place</em> is an index into the encoder's
 * output, which has the link's bit order. Only {@link #map} turns places into indices of code bits.
 */
final class SentBits {
  private static final int MAX_FRAME_LENGTH = 1 << 18;

  private final int length;
  private final boolean reversed;
  private final int[] places;
  private final BitSet shortened = new BitSet();

  SentBits(LinkSpec spec) {
    length = spec.get(CodeSettings.LENGTH);
    reversed = spec.get(CodeSettings.BIT_REVERSED);
    NumberList map = spec.find(POSITION_MAP);
    places = map != null ? listed(map, spec.given(FRAME_LENGTH)) : byRule(spec);
    if (spec.get(SHORTEN)) {
      IntStream.range(places.length, length).map(this::codeBit).forEach(shortened::set);
    }
  }

  private int codeBit(int place) {
    return reversed ? Bits.reversedIndex(place, length) : place;
  }

  private int[] listed(NumberList map, @Nullable Integer frameLength) {
    int[] listed = map.numbers();
    if (listed.length == 0 || listed.length > MAX_FRAME_LENGTH) {
      throw new BadInputException(
          "%s holds %d indices; give one for each value sent, at most %d"
              .formatted(map.name(), listed.length, MAX_FRAME_LENGTH));
    }
    if (frameLength != null && frameLength != listed.length) {
      throw new BadInputException(
          "%s holds %d indices, but -E is %d; give one for each value sent, or leave out -E"
              .formatted(map.name(), listed.length, frameLength));
    }
    int least = Arrays.stream(listed).min().orElseThrow();
    int most = Arrays.stream(listed).max().orElseThrow();
    if (least < 0 || most >= length) {
      throw new BadInputException(
          "%s holds the index %d, which is out of range; with N = %d they count from 0 to %d%s"
              .formatted(
                  map.name(),
                  least < 0 ? least : most,
                  length,
                  length - 1,
                  least > 0 && most == length ? ", so subtract 1 from each" : ""));
    }
    return listed;
  }

  /** The interleaver comes first, so puncturing and repetition act on the values as sent. */
  private int[] byRule(LinkSpec spec) {
    int[] order = spec.get(INTERLEAVER).permutation(length);
    String puncture = spec.get(PUNCTURE);
    if (isPattern(puncture)) {
      return byPattern(order, puncture, spec.given(FRAME_LENGTH));
    }
    int count = frameLength(spec);
    if (spec.get(SHORTEN)) {
      return Arrays.stream(order).filter(place -> place < count).toArray();
    }
    int first = puncture.equals("first") ? length - count : 0;
    return IntStream.range(first, first + count).map(i -> order[i % length]).toArray();
  }

  static boolean isPattern(String puncture) {
    return Character.isDigit(puncture.charAt(0));
  }

  private int[] byPattern(int[] order, String pattern, @Nullable Integer frameLength) {
    int[] kept =
        IntStream.range(0, length)
            .filter(i -> pattern.charAt(i % pattern.length()) == '1')
            .map(i -> order[i])
            .toArray();
    if (pattern.length() > length) {
      throw new BadInputException(
          "the pattern of --puncture has %d bits, more than N = %d; correct it or -N"
              .formatted(pattern.length(), length));
    }
    if (frameLength != null && frameLength != kept.length) {
      throw new BadInputException(
          "the pattern of --puncture leaves %d of N = %d values, but -E is %d; leave out -E"
              .formatted(kept.length, length, frameLength));
    }
    return kept;
  }

  private int frameLength(LinkSpec spec) {
    Integer given = spec.find(FRAME_LENGTH);
    int count = requireNonNullElse(given, length);
    boolean leavesOut = spec.get(SHORTEN) || !spec.get(PUNCTURE).equals(NO_PUNCTURING);
    if (count < 1 || count > MAX_FRAME_LENGTH) {
      throw new BadInputException(
          "-E %d is out of range; use 1 to %d".formatted(count, MAX_FRAME_LENGTH));
    }
    if (leavesOut && (given == null || count > length)) {
      throw new BadInputException(
          "%s needs the number of values that are left; give -E, at most N = %d"
              .formatted(spec.get(SHORTEN) ? SHORTEN.flag() : PUNCTURE.flag(), length));
    }
    if (!leavesOut && count < length) {
      throw new BadInputException(
          "-E %d is less than N = %d; say which bits are not sent, with --shorten last, --puncture first or --position-map, or use one of the 5G presets"
              .formatted(count, length));
    }
    return count;
  }

  /** Whether the frame is the encoder's output as it stands. */
  boolean isWholeCodeWord() {
    return places.length == length && IntStream.range(0, length).allMatch(i -> places[i] == i);
  }

  int[] places() {
    return places.clone();
  }

  PositionMap map() {
    return PositionMap.of(length, Arrays.stream(places).map(this::codeBit).toArray());
  }

  /**
   * Whether {@code --shorten} leaves this code bit out as known. The same position of u is then
   * frozen.
   */
  boolean isShortened(int position) {
    return shortened.get(position);
  }

  int shortenedCount() {
    return shortened.cardinality();
  }

  /** How often each code bit is sent, as a construction takes it. */
  int[] copies() {
    int[] copies = map().copies();
    shortened.stream().forEach(bit -> copies[bit] = PolarCode.SHORTENED);
    return copies;
  }

  /** Refuses a frame that cannot hold so many bits. */
  void checkRoom(int payloadBits, int crcBits) {
    long sent = Arrays.stream(places).distinct().count();
    if (sent < payloadBits + crcBits) {
      throw new BadInputException(
          "only %d of the N = %d code bits are sent, fewer than K = %d and a CRC of %d bits need; send more values, or lower K"
              .formatted(sent, length, payloadBits, crcBits));
    }
  }
}
