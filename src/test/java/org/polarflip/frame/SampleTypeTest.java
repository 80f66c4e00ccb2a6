package org.polarflip.frame;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.polarflip.BadInputException;

class SampleTypeTest {
  @ParameterizedTest
  @CsvSource({
    "f32, 0000803f000000c0",
    "F32_LE, 0000803f000000c0",
    "f32be, 3f800000c0000000",
    "f64, 000000000000f03f00000000000000c0",
    "f64be, 3ff0000000000000c000000000000000",
    "i8, 01fe",
    "u8, 817e",
    "i16, 0100feff",
    "i16be, 0001fffe",
    "u16, 0180fe7f",
    "u16be, 80017ffe",
    "i32, 01000000feffffff",
    "i32be, 00000001fffffffe",
    "u32, 01000080feffff7f",
    "u32be, 800000017ffffffe"
  })
  void readsAndWritesOneAndMinusTwoAtOddOffsets(String name, String hex) {
    SampleType type = SampleType.parse(name);
    byte[] bytes = HexFormat.of().parseHex("00" + hex);
    float[] values = new float[3];
    type.read(bytes, 1, values, 1, 2);
    assertArrayEquals(new float[] {0, 1, -2}, values);

    byte[] written = new byte[bytes.length];
    type.write(values, 1, 2, written, 1);
    assertArrayEquals(bytes, written);
  }

  @Test
  void integersRoundAndSaturate() {
    float[] values = {1000, -1000, 1.6f, Float.NaN};
    byte[] bytes = new byte[4];
    SampleType.I8.write(values, 0, 4, bytes, 0);
    assertEquals("7f800200", HexFormat.of().formatHex(bytes));
    SampleType.U8.write(values, 0, 4, bytes, 0);
    assertEquals("ff008280", HexFormat.of().formatHex(bytes));
  }

  @ParameterizedTest
  @CsvSource({
    "cf32_le, CF32",
    "fc32, CF32",
    "complex64, CF32",
    "sc16, CI16",
    "cs8, CI8",
    "cu8, CU8"
  })
  void complexTypesGoByTheNamesOfOtherPrograms(String name, SampleType type) {
    assertEquals(type, SampleType.parse(name));
  }

  @ParameterizedTest
  @CsvSource({"c64, cf32", "f24, 'f32, f64'"})
  void otherNamesAreRefusedWithTheWayOut(String name, String hint) {
    String message =
        assertThrows(BadInputException.class, () -> SampleType.parse(name)).getMessage();
    assertTrue(message.contains(hint), message);
  }
}
