package org.polarflip.link;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.code.PolarCode;
import org.polarflip.link.positions.PositionFile;

/** The code whose positions a file or a list gives. */
final class ListedPositions {
  private final NumberList list;
  private final boolean listsFrozen;
  private final int length;
  private final int crcBits;
  private final SentBits sent;

  private ListedPositions(LinkSpec spec, SentBits sent) {
    NumberList frozen = spec.find(CodeSettings.FROZEN_SET);
    list = frozen != null ? frozen : requireNonNull(spec.find(CodeSettings.INFO_SET));
    listsFrozen = frozen != null;
    length = spec.get(CodeSettings.LENGTH);
    crcBits = spec.get(CodeSettings.CRC).width();
    this.sent = sent;
  }

  /** The code with the listed positions. K follows from the list, unless it is given. */
  static PolarCode.Builder code(LinkSpec spec, SentBits sent, @Nullable Integer payloadBits) {
    ListedPositions listed = new ListedPositions(spec, sent);
    int[] positions = listed.positions(payloadBits);
    sent.checkRoom(positions.length - listed.crcBits, listed.crcBits);
    PolarCode.Builder code =
        PolarCode.builder(listed.length, positions.length - listed.crcBits)
            .infoPositions(positions);
    return spec.get(ChainSettings.FILLS_AS_LISTED) ? code.slots(listed.slots(positions)) : code;
  }

  private int[] positions(@Nullable Integer payloadBits) {
    int[] positions =
        payloadBits == null ? read(PositionFile.ANY_COUNT) : besideShortened(payloadBits + crcBits);
    long unfixed = Arrays.stream(positions).filter(sent::isShortened).count();
    if (unfixed > 0) {
      throw new BadInputException(
          "%s makes %d of the shortened positions carry data, so the code does not fix the bits that are left out; %s"
              .formatted(
                  list.name(),
                  unfixed,
                  unfixed == sent.shortenedCount() && positions.length - unfixed > crcBits
                      ? "use --puncture, or give -K %d if the sender puts zeros there"
                          .formatted(positions.length - unfixed - crcBits)
                      : "freeze them, or use --puncture"));
    }
    if (positions.length <= crcBits) {
      throw new BadInputException(
          "%d information positions leave no payload beside a CRC of %d bits; correct --crc or -N"
              .formatted(positions.length, crcBits));
    }
    return positions;
  }

  /**
   * Some senders count the shortened positions as unfrozen and put zeros there, and a reliability
   * order has them too. Either way, the list then names more positions than carry data.
   */
  private int[] besideShortened(int wanted) {
    if (sent.shortenedCount() == 0) {
      return read(wanted);
    }
    // Find the count of listed positions of which just enough are not shortened. In an order, each
    // one less is at most one less that carries data, so this never overshoots.
    int count = wanted + sent.shortenedCount();
    while (count >= wanted && count <= length) {
      int[] kept = keptOf(count);
      if (kept.length == wanted) {
        return kept;
      }
      count = kept.length < wanted ? -1 : count - (kept.length - wanted);
    }
    return read(wanted);
  }

  /** The positions that are not shortened; none if the list cannot give so many in all. */
  private int[] keptOf(int count) {
    try {
      return Arrays.stream(read(count)).filter(position -> !sent.isShortened(position)).toArray();
    } catch (BadInputException anotherCount) {
      return new int[0];
    }
  }

  private int[] read(int count) {
    return PositionFile.infoPositions(list.numbers(), list.name(), length, count, listsFrozen);
  }

  /** For each bit of payload and CRC, its rank among the rising positions. */
  private int[] slots(int[] positions) {
    int[] numbers = PositionFile.asOrder(list.numbers());
    // Only an order of all positions may count from 1.
    int first = numbers.length >= length ? Arrays.stream(numbers).min().orElseThrow() : 0;
    int[] slots =
        Arrays.stream(numbers)
            .map(number -> Arrays.binarySearch(positions, number - first))
            .filter(rank -> rank >= 0)
            .toArray();
    if (first < 0
        || slots.length != positions.length
        || Arrays.stream(slots).distinct().count() != slots.length) {
      throw new BadInputException(
          "%s gives its positions in no order; list them as numbers, or leave out --fill-order listed"
              .formatted(list.name()));
    }
    return slots;
  }
}
