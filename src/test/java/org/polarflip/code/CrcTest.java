package org.polarflip.code;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Random;
import java.util.zip.CRC32;
import java.util.zip.CRC32C;
import java.util.zip.Checksum;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.polarflip.BadInputException;

class CrcTest {
  /** The check values of the CRC catalogue, and what GNU Radio's blocks append. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      crc16                                   | fee8
      16,0x8005,swap                          | e8fe
      16,0x18005                              | fee8
      CRC-16/CCITT                            | 29b1
      crc8                                    | f4
      crc32                                   | cbf43926
      crc32-le                                | 2639f4cb
      CRC-32C                                 | e3069283
      nr-crc16                                | 31c3
      crc24a                                  | cde703
      nr-crc24b                               | 23ef52
      16,0x1021,0xffff,0xffff,reflect         | 906e
      12,0x80f,0,0,reflect-out                | daf
      5,0x05,0x1f,0x1f,reflect                | 19
      64,0x42f0e1eba9ea3693                   | 6c40df5f0b497347
      """)
  void givesThePublishedCheckValue(String text, String check) {
    Crc crc = Crc.parse(text);
    assertEquals(check, Long.toHexString(crc.compute("123456789".getBytes(US_ASCII), 72)));
    assertEquals(crc, Crc.parse(crc.toString()));
  }

  @Test
  void agreesWithTheJdk() {
    byte[] data = new byte[999];
    new Random(1).nextBytes(data);
    for (Checksum peer : new Checksum[] {new CRC32(), new CRC32C()}) {
      peer.update(data);
      assertEquals(
          peer.getValue(), Crc.parse(peer.getClass().getSimpleName()).compute(data, 8 * 999));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      crc17                  | use one of none, crc16
      16                     | WIDTH,POLY
      65,0x1                 | 0 to 64
      8,0x8005               | does not fit in 8 bits
      8,0x100          | checks nothing
      11,0x621,swap          | no whole bytes
      """)
  void refusesWithTheCause(String text, String cause) {
    String message = assertThrows(BadInputException.class, () -> Crc.parse(text)).getMessage();
    assertTrue(message.contains(cause), message);
  }

  @Test
  void aPolynomialIsConvertedFromKoopmansNotationAndFromTheReversedOne() {
    assertEquals(0x04C11DB7, Crc.parse("32,0x82608edb").inOtherNotations().get(0).polynomial());
    assertEquals(0x04C11DB7, Crc.parse("32,0xedb88320").inOtherNotations().get(1).polynomial());
    assertEquals(List.of(), Crc.parse("16,0x1021").inOtherNotations());
  }
}
