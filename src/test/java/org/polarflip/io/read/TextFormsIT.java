package org.polarflip.io.read;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.polarflip.BadInputException;
import org.polarflip.link.positions.PositionFile;

/** Text in which not every number is a soft value. Octave 7.3 saved the files in its folder. */
class TextFormsIT {
  private static final Path OCTAVE = Path.of("src/test/resources/inputs/octave");

  @TempDir Path folder;

  private float[] read(String text, int frameLength) throws IOException {
    return Saved.joined(Saved.read(Files.writeString(folder.resolve("a.txt"), text), frameLength));
  }

  private void assertRefused(String text, String cause) {
    String message = assertThrows(BadInputException.class, () -> read(text, 4)).getMessage();
    assertTrue(message.contains(cause), message);
  }

  /** Each holds two frames of four; the complex one as I and Q in turn. */
  @ParameterizedTest
  @ValueSource(strings = {"among-others", "int8", "int8-rows", "uint8", "complex", "three-axes"})
  void octavesArrayIsFoundAmongItsOtherVariables(String name) throws IOException {
    String text = Files.readString(OCTAVE.resolve(name + ".txt"));
    for (Map.Entry<String, byte[]> variant : Saved.variants(text).entrySet()) {
      Path file = Files.write(folder.resolve("saved.mat"), variant.getValue());
      assertArrayEquals(
          new float[] {0, -2, 3, 4, -5, 6, 7, -8},
          Saved.joined(Saved.read(file, 4)),
          variant.getKey());
    }
  }

  @Test
  void octavesPositionsAreFoundToo() {
    assertArrayEquals(
        new int[] {3, 5, 6, 7}, PositionFile.numbers(OCTAVE.resolve("positions.txt")));
  }

  private static String row(String name, int values) {
    return "# name: %s\n# type: matrix\n# rows: %d\n# columns: 1\n%s"
        .formatted(name, values, " 0.1250000000000000000000000000000000000000000\n".repeat(values));
  }

  @Test
  void octavesArrayMayBeOfAnyLengthButNoneOfTwoIsGuessed() throws IOException {
    int beyondLookAhead = 100_000;
    assertEquals(beyondLookAhead, read(row("llr", beyondLookAhead) + row("tx", 8), 4).length);
    assertRefused(row("rx", 4) + row("tx", 4), "'rx, tx'");
    assertRefused(row("tx", beyondLookAhead) + row("llr", 4), "'llr' far behind 'tx'");
    assertRefused("# name: N\n# type: scalar\n64\n", "no plain array");
  }

  @Test
  void octavesBinaryFormatIsRefusedWithTheWayOut() {
    Path file = OCTAVE.resolve("binary.dat");
    String message = assertThrows(BadInputException.class, () -> Saved.read(file, 4)).getMessage();
    assertTrue(message.contains("Octave") && message.contains("-v7"), message);
  }

  @ParameterizedTest
  @CsvSource({
    // the lines, the first value that is read
    "0.0 1.5 2.5 3.5,         0",
    "0.0 1.5 2.5 3.5 4.5,   1.5",
    "0.0 1.5 2.5 3.5 4.5 5.5, 0",
    "sep=; 0 1.5 2.5 3.5 4.5, 1.5",
    "title 0 1.5 2.5 3.5 4.5, 1.5",
    "llr 0 1.5 2.5 3.5 4.5,   0",
    "0 1.5 2.5 3.5,           0",
    "0 1.5 2.5 3.5 4.5,     1.5",
    "0 7 -3 2,                0",
    "0 7 -3 2 9,              7",
    "0 7 -3 2 9 4,            0",
    "0 1.5 2.5 3.5 4.5 5.5, 1.5"
  })
  void aFirstZeroIsAHeaderOnlyIfItIsOneTooMany(String lines, float first) throws IOException {
    assertEquals(first, read(lines.replace(' ', '\n'), 4)[0]);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "llr1,llr2,note\n1.5,2.5,checked\n3.5,4.5,again\n",
        "Station, morning\n[1.5, 2.5, 3.5, 4.5]\n"
      })
  void onlyAColumnOfTextIsLeftOut(String text) throws IOException {
    assertArrayEquals(new float[] {1.5f, 2.5f, 3.5f, 4.5f}, read(text, 4));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "position,index\n3,0\n5,1\n6,2\n7,3\n",
        "index,position,note\n0,3,weak\n1,5,fair\n2,6,fair\n3,7,best\n"
      })
  void aTableOfPositionsMayHaveItsIndexLastOrRemarks(String text) {
    assertArrayEquals(new int[] {3, 5, 6, 7}, PositionFile.parse(text, 8, 4, false));
  }

  @Test
  void theValuesOfManyFramesAreCountedForThat() throws IOException {
    assertEquals(0, read("0\n" + "1.5\n".repeat(999), 4)[0]);
    assertEquals(7, read("0\n" + "7\n".repeat(1000), 4)[0]);
  }

  @ParameterizedTest
  @CsvSource({
    "'', 110100, 32, 192 binary",
    "'', 1011_, 9, 36 binary",
    "'', f3a0, 4, 16 hex",
    "0x, 7e, 6, 12 hex",
    "'@1f ', 10, 24, 48 binary"
  })
  void wordsThatHoldSeveralValuesAreRefused(String before, String part, int parts, String cause) {
    String line = before + part.repeat(parts) + "\n";
    assertRefused(line, cause);
    assertRefused("memory dump\n" + line.repeat(20), cause);
  }
}
