package org.polarflip.code;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.polarflip.BadInputException;
import org.polarflip.testing.TestData;

class PolarCodeTest {
  @Test
  void encodesAsGnuRadioDoes() {
    List<String[]> rows = TestData.rows(TestData.capture("encoder-vectors.tsv"));
    assertEquals(8, rows.size());
    for (String[] row : rows) {
      int length = Integer.parseInt(row[0]);
      Set<String> frozen = Set.of(row[3].split(","));
      PolarCode code =
          PolarCode.builder(length, Integer.parseInt(row[1]))
              .crc(Crc.NONE)
              .infoPositions(
                  IntStream.range(0, length).filter(i -> !frozen.contains("" + i)).toArray())
              .systematic(row[2].equals("systematic"))
              .bitReversed(true)
              .positiveIsOne(true)
              .build();
      float[] symbols = new float[length];
      new PolarEncoder(code).encode(TestData.packed(row[4]), symbols);
      StringBuilder sent = new StringBuilder();
      for (float symbol : symbols) {
        sent.append(symbol > 0 ? '1' : '0');
      }
      assertEquals(row[5], sent.toString(), row[0] + " " + row[2]);
    }
  }

  /** The packed encoder, syndrome and extraction against the definitions, one bit at a time. */
  @Test
  void packedOperationsMatchTheDefinitionForAnyPositions() {
    Random random = new Random(3);
    for (int round = 0; round < 200; round++) {
      int length = 64 << random.nextInt(3);
      Crc crc = Crc.parse(Crc.names().get(random.nextInt(Crc.names().size())));
      int payloadBits = 1 + random.nextInt(length - crc.width());
      List<Integer> all = new ArrayList<>(IntStream.range(0, length).boxed().toList());
      Collections.shuffle(all, random);
      PolarCode code =
          PolarCode.builder(length, payloadBits)
              .crc(crc)
              .systematic(random.nextBoolean())
              .infoPositions(
                  all.subList(0, payloadBits + crc.width()).stream().mapToInt(i -> i).toArray())
              .build();
      StringBuilder message = new StringBuilder();
      random.ints(payloadBits, 0, 2).forEach(message::append);
      byte[] payload = TestData.packed(message.toString());
      for (int bit = crc.width() - 1; bit >= 0; bit--) {
        message.append(crc.compute(payload, payloadBits) >>> bit & 1);
      }

      long[] x = new PolarEncoder(code).codeword(payload, 0).clone();
      StringBuilder carried = new StringBuilder();
      Arrays.stream(code.infoPositions())
          .forEach(i -> carried.append(code.systematic() ? Bits.get(x, i) : u(x, i)));
      assertEquals(message.toString(), carried.toString(), code.toString());
      assertEquals(0, Arrays.stream(code.frozenPositions()).map(i -> u(x, i)).sum());
      assertEquals(0, code.messageMap().syndrome(x));
      long mask = crc.width() == 0 ? 0 : 5;
      assertEquals(
          mask, code.messageMap().syndrome(new PolarEncoder(code).codeword(payload, mask)));
      byte[] extracted = new byte[payload.length];
      code.messageMap().extract(x, extracted);
      assertArrayEquals(payload, extracted);
    }
  }

  @Test
  void symbolsAreTheCodeWordsBitsInEveryOrderAndSign() {
    byte[] payload = {0x5A, 0x17, (byte) 0xC3};
    for (int form = 0; form < 4; form++) {
      PolarCode code =
          PolarCode.builder(256, 24).bitReversed(form % 2 == 1).positiveIsOne(form > 1).build();
      float[] symbols = new float[256];
      new PolarEncoder(code).encode(payload, symbols);
      long[] x = new PolarEncoder(code).codeword(payload, 0);
      for (int i = 0; i < symbols.length; i++) {
        boolean one = Bits.get(x, code.codeBitAt(i)) == 1;
        assertEquals(one == code.positiveIsOne() ? 1 : -1, symbols[i]);
      }
    }
  }

  private static int u(long[] x, int position) {
    return IntStream.range(0, 64 * x.length)
            .filter(i -> (i & position) == position)
            .map(i -> Bits.get(x, i))
            .sum()
        & 1;
  }

  @Test
  void impossibleSettingsNameTheCause() {
    assertRefused("use 512 or 1024", PolarCode.builder(1000, 100));
    assertRefused("8 to 65536", PolarCode.builder(4, 1));
    assertRefused("8 to 65536", PolarCode.builder(131072, 1));
    assertRefused("no payload", PolarCode.builder(64, 0));
    assertRefused("do not fit in N = 64", PolarCode.builder(64, 49));
    assertRefused("ends at N = 1024", PolarCode.builder(2048, 9).construction(Construction.NR, 0));
    assertRefused(
        "design SNR NaN", PolarCode.builder(64, 9).construction(Construction.GA, Double.NaN));
    PolarCode.Builder two = PolarCode.builder(32, 2).crc(Crc.NONE);
    assertRefused("7 is repeated", two.infoPositions(new int[] {7, 7}));
    assertRefused("32 is out of range", two.infoPositions(new int[] {7, 32}));
    assertRefused("need 2", two.infoPositions(new int[] {7}));
  }

  private static void assertRefused(String cause, PolarCode.Builder builder) {
    String message = assertThrows(BadInputException.class, builder::build).getMessage();
    assertTrue(message.contains(cause), message);
  }
}
