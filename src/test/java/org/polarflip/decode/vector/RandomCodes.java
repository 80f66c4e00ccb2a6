package org.polarflip.decode.vector;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.polarflip.code.Construction;
import org.polarflip.code.Crc;
import org.polarflip.code.ParityBit;
import org.polarflip.code.PolarCode;

/** Seeded codes of every kind: any rate and convention, odd positions, parity bits, shortening. */
public final class RandomCodes {
  private RandomCodes() {}

  public static PolarCode next(Random random, int maxLog2Length) {
    int length = 1 << (5 + random.nextInt(maxLog2Length - 4));
    Crc crc = Crc.parse(List.of("crc8", "nr-crc11", "ccitt").get(random.nextInt(3)));
    int room = length - crc.width() - 4;
    int payloadBits = 1 + (random.nextInt(4) == 0 ? random.nextInt(8) : random.nextInt(room));
    int[] positions = Construction.GA.positions(length, payloadBits, crc.width(), 3);
    PolarCode.Builder builder =
        PolarCode.builder(length, payloadBits)
            .crc(crc)
            .bitReversed(random.nextBoolean())
            .positiveIsOne(random.nextBoolean());
    switch (random.nextInt(6)) {
      case 0 -> positions = anyPositions(random, length, positions.length);
      case 1 -> builder.systematic(true);
      case 2 -> {
        positions = Construction.GA.positions(length, payloadBits + 1, crc.width(), 3);
        int parity = positions[positions.length / 2];
        builder.parityBits(List.of(new ParityBit(parity, List.of(positions[0], positions[2]))));
        positions = Arrays.stream(positions).filter(position -> position != parity).toArray();
      }
      case 3 -> {
        positions =
            Arrays.copyOf(
                Construction.GA.positions(length, payloadBits + 3, crc.width(), 3),
                positions.length);
        builder
            .bitReversed(false)
            .copies(
                IntStream.range(0, length)
                    .map(i -> i < length - 3 ? 1 : PolarCode.SHORTENED)
                    .toArray());
      }
      default -> {}
    }
    return builder.infoPositions(positions).build();
  }

  private static int[] anyPositions(Random random, int length, int count) {
    List<Integer> all = new ArrayList<>(IntStream.range(0, length).boxed().toList());
    Collections.shuffle(all, random);
    return all.subList(0, count).stream().mapToInt(i -> i).toArray();
  }
}
