package org.polarflip.code;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.Internal;

/**
 * A CRC-aided polar code and the conventions under which it is sent. Immutable.
 *
 * <p>The code word is x = u F^n in natural order, with frozen bits 0. The payload and then its CRC
 * fill the information positions in rising order: of u, or of x if the code is systematic.
 */
public final class PolarCode {
  /** In {@link Builder#copies}: a code bit that is always 0 and is not sent. */
  @Internal public static final int SHORTENED = -1;

  private static final int MIN_LENGTH = 8;
  private static final int MAX_LENGTH = 65536;

  private final int length;
  private final int payloadBits;
  private final Crc crc;
  private final int[] infoPositions;
  private final boolean systematic;
  private final boolean bitReversed;
  private final boolean positiveIsOne;
  private final boolean lsbFirst;
  private final List<ParityBit> parityBits;
  private final int[] copies;
  private final boolean rateMatched;
  private final int @Nullable [] readingOrder;
  private final MessageMap messageMap;

  private PolarCode(Builder builder) {
    length = builder.length;
    payloadBits = builder.payloadBits;
    crc = builder.crc;
    checkSizes(length, payloadBits, crc.width());
    int[] given = builder.infoPositions;
    infoPositions =
        given != null
            ? checkedPositions(given)
            : builder.construction.positions(length, payloadBits, crc.width(), builder.designSnrDb);
    systematic = builder.systematic;
    bitReversed = builder.bitReversed;
    positiveIsOne = builder.positiveIsOne;
    lsbFirst = builder.lsbFirst;
    parityBits = builder.parityBits;
    PositionMap map = builder.map;
    int[] counted = map != null ? map.copies(infoPositions) : builder.copies;
    rateMatched = counted != null;
    copies = counted != null ? counted : IntStream.generate(() -> 1).limit(length).toArray();
    readingOrder = map != null ? map.readingOrder() : null;
    if (copies.length != length || (systematic && !parityBits.isEmpty())) {
      throw new IllegalArgumentException(
          "copies need N entries; parity bits a non-systematic code");
    }
    messageMap =
        new MessageMap(length, payloadBits, crc, messagePositions(builder.slots), systematic);
  }

  /** Starts from the paper's choices: CRC-16, Gaussian approximation at 2.5 dB, positive is 0. */
  public static Builder builder(int length, int payloadBits) {
    return new Builder(length, payloadBits);
  }

  /** Refuses sizes that no code has. */
  @Internal
  public static void checkSizes(int length, int payloadBits, int crcBits) {
    if (length < MIN_LENGTH || length > MAX_LENGTH) {
      throw new BadInputException(
          "N = " + length + " is out of range; use a power of two from 8 to 65536");
    }
    int below = Integer.highestOneBit(length);
    if (below != length) {
      throw new BadInputException(
          "N = %d is not a power of two; use %d or %d".formatted(length, below, 2 * below));
    }
    if (payloadBits < 1) {
      throw new BadInputException("K = " + payloadBits + " leaves no payload; use 1 or more");
    }
    if (payloadBits > length - crcBits) {
      throw new BadInputException(
          "K = %d and a CRC of %d bits do not fit in N = %d; K counts the payload alone, so lower it or raise N"
              .formatted(payloadBits, crcBits, length));
    }
  }

  private int[] checkedPositions(int[] given) {
    int[] sorted = given.clone();
    Arrays.sort(sorted);
    for (int i = 0; i < sorted.length; i++) {
      if (sorted[i] < 0 || sorted[i] >= length) {
        throw new BadInputException(
            "position %d is out of range; positions count from 0 to %d"
                .formatted(sorted[i], length - 1));
      }
      if (i > 0 && sorted[i] == sorted[i - 1]) {
        throw new BadInputException("position " + sorted[i] + " is repeated; list each one once");
      }
    }
    if (sorted.length != payloadBits + crc.width()) {
      throw new BadInputException(
          "there are %d information positions, but K = %d and a CRC of %d bits need %d; correct K or the CRC"
              .formatted(sorted.length, payloadBits, crc.width(), payloadBits + crc.width()));
    }
    return sorted;
  }

  private int[] messagePositions(int @Nullable [] slots) {
    int[] positions = new int[infoPositions.length];
    for (int bit = 0; bit < positions.length; bit++) {
      int sent = bit;
      if (lsbFirst) {
        sent =
            bit < payloadBits
                ? Bits.mirroredInByte(bit, payloadBits)
                : payloadBits + Bits.mirroredInByte(bit - payloadBits, crc.width());
      }
      positions[bit] = infoPositions[slots == null ? sent : slots[sent]];
    }
    return positions;
  }

  /** N. */
  public int length() {
    return length;
  }

  /** K, without the CRC. */
  public int payloadBits() {
    return payloadBits;
  }

  public Crc crc() {
    return crc;
  }

  /** The positions of the payload and its CRC, rising, from 0. */
  public int[] infoPositions() {
    return infoPositions.clone();
  }

  /** All other positions, rising. */
  public int[] frozenPositions() {
    return IntStream.range(0, length)
        .filter(i -> Arrays.binarySearch(infoPositions, i) < 0)
        .toArray();
  }

  public boolean systematic() {
    return systematic;
  }

  /** Whether the i-th value sent is x at the bit reversal of i, as GNU Radio sends it. */
  public boolean bitReversed() {
    return bitReversed;
  }

  /** Whether a positive soft value means bit 1, as in GNU Radio. */
  public boolean positiveIsOne() {
    return positiveIsOne;
  }

  /** Whether each byte of payload and CRC is sent lowest bit first. */
  public boolean lsbFirst() {
    return lsbFirst;
  }

  /** The code bit at an index of an engine's input. */
  @Internal
  public int codeBitAt(int index) {
    if (readingOrder != null) {
      return readingOrder[index];
    }
    return bitReversed ? Bits.reversedIndex(index, length) : index;
  }

  @Internal
  public List<ParityBit> parityBits() {
    return parityBits;
  }

  /** How often a code bit is sent: 0 if punctured, or {@link #SHORTENED}. */
  @Internal
  public int copies(int codeBit) {
    return copies[codeBit];
  }

  /** The code bits that are {@link #SHORTENED}, rising. */
  @Internal
  public int[] shortenedBits() {
    return IntStream.range(0, copies.length).filter(bit -> copies[bit] == SHORTENED).toArray();
  }

  /** The information positions, rising, whose decision LLR puncturing makes 0. */
  @Internal
  public int[] erasedPositions() {
    boolean[] erased = new boolean[length];
    for (int bit = 0; bit < length; bit++) {
      erased[bit] = copies[bit] == 0;
    }
    for (int half = length / 2; half > 0; half /= 2) {
      for (int pair = 0; pair < length / 2; pair++) {
        int lower = pair + (pair & -half);
        boolean both = erased[lower] && erased[lower + half];
        erased[lower] |= erased[lower + half];
        erased[lower + half] = both;
      }
    }
    return Arrays.stream(infoPositions).filter(position -> erased[position]).toArray();
  }

  /** Whether decoders get sums of {@link #copies}, and not the frame as it was sent. */
  @Internal
  public boolean rateMatched() {
    return rateMatched;
  }

  @Internal
  public MessageMap messageMap() {
    return messageMap;
  }

  @Override
  public String toString() {
    return "(%d, %d) %s".formatted(length, payloadBits, crc);
  }

  /** Collects a code's settings; {@link #build} checks them. */
  public static final class Builder {
    private final int length;
    private final int payloadBits;
    private Crc crc = Crc.CRC16;
    private Construction construction = Construction.GA;
    private double designSnrDb = 2.5;
    private int @Nullable [] infoPositions;
    private boolean systematic;
    private boolean bitReversed;
    private boolean positiveIsOne;
    private boolean lsbFirst;
    private int @Nullable [] slots;
    private List<ParityBit> parityBits = List.of();
    private int @Nullable [] copies;
    private @Nullable PositionMap map;

    private Builder(int length, int payloadBits) {
      this.length = length;
      this.payloadBits = payloadBits;
    }

    public Builder crc(Crc crc) {
      this.crc = crc;
      return this;
    }

    public Builder construction(Construction construction, double designSnrDb) {
      this.construction = construction;
      this.designSnrDb = designSnrDb;
      return this;
    }

    /** Takes these positions, in any order, in place of a construction. */
    public Builder infoPositions(int[] positions) {
      this.infoPositions = positions.clone();
      return this;
    }

    public Builder systematic(boolean systematic) {
      this.systematic = systematic;
      return this;
    }

    public Builder bitReversed(boolean bitReversed) {
      this.bitReversed = bitReversed;
      return this;
    }

    public Builder positiveIsOne(boolean positiveIsOne) {
      this.positiveIsOne = positiveIsOne;
      return this;
    }

    public Builder lsbFirst(boolean lsbFirst) {
      this.lsbFirst = lsbFirst;
      return this;
    }

    /** An interleaver: bit k of payload and CRC goes to information position {@code slots[k]}. */
    @Internal
    public Builder slots(int[] slots) {
      this.slots = slots.clone();
      return this;
    }

    /** Frozen positions whose values follow from earlier information bits. */
    @Internal
    public Builder parityBits(List<ParityBit> parityBits) {
      this.parityBits = List.copyOf(parityBits);
      return this;
    }

    /**
     * How often rate matching sends each code bit. Decoders take the sum of a bit's copies, expect
     * 0 for a bit that is not sent.
     */
    @Internal
    public Builder copies(int[] copies) {
      this.copies = copies.clone();
      return this;
    }

    /** Takes the {@link #copies} from a map, and has engines read their input in its order. */
    @Internal
    public Builder sentThrough(PositionMap map) {
      this.map = map;
      return this;
    }

    /**
     * Builds the code.
     *
     * @throws BadInputException if the settings contradict each other
     */
    public PolarCode build() {
      return new PolarCode(this);
    }
  }
}
