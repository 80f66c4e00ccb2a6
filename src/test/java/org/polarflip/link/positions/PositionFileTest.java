package org.polarflip.link.positions;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.polarflip.BadInputException;
import org.polarflip.code.Construction;
import org.polarflip.io.read.Saved;

class PositionFileTest {
  private static final int LENGTH = 64;
  private static final int[] INFO = Construction.NR.positions(LENGTH, 14, 16, 0);
  private static final int[] FROZEN = IntStream.range(0, LENGTH).filter(i -> !isInfo(i)).toArray();

  private static boolean isInfo(int position) {
    return Arrays.binarySearch(INFO, position) >= 0;
  }

  private static String joined(IntStream numbers, String separator) {
    return numbers.mapToObj(Integer::toString).collect(Collectors.joining(separator)) + "\n";
  }

  @Test
  void listsMasksAndOrdersGiveThePositionsHoweverTheyAreSaved(@TempDir Path folder)
      throws IOException {
    int[] order = Construction.nrSequence(LENGTH);
    for (String separator : List.of("\n", ",", ", ", ";", "\t", " ")) {
      for (String text :
          List.of(
              joined(IntStream.of(INFO), separator),
              "position\n" + joined(IntStream.of(INFO), separator),
              joined(IntStream.range(0, LENGTH).map(i -> isInfo(i) ? 1 : 0), separator),
              joined(IntStream.of(Construction.nrSequence(1024)), separator),
              joined(IntStream.of(order).map(i -> i + 1), separator),
              "64\nawgn\n0.5\n"
                  + joined(IntStream.range(0, LENGTH).map(i -> order[63 - i]), " "))) {
        for (Map.Entry<String, byte[]> variant : Saved.variants(text).entrySet()) {
          Path file = Files.write(folder.resolve("positions"), variant.getValue());
          assertArrayEquals(
              INFO,
              PositionFile.infoPositions(
                  PositionFile.numbers(file), "file", LENGTH, INFO.length, false),
              variant.getKey() + ": " + text);
        }
      }
    }
  }

  @Test
  void aTableOfRanksIsNotMistakenForAnOrder() {
    for (int length = 8; length <= 1024; length *= 2) {
      for (int tableLength : new int[] {length, 1024}) {
        int[] order = Construction.nrSequence(tableLength);
        int[] ranks = new int[tableLength];
        IntStream.range(0, tableLength).forEach(rank -> ranks[order[rank]] = rank);
        for (int count : new int[] {length / 4, length / 2, 3 * length / 4}) {
          for (IntStream table :
              List.of(
                  IntStream.of(order),
                  IntStream.of(ranks),
                  IntStream.of(ranks).map(rank -> tableLength - rank),
                  IntStream.of(ranks).limit(length).map(rank -> 10 * rank))) {
            assertArrayEquals(
                Construction.NR.positions(length, count, 0, 0),
                PositionFile.infoPositions(table.toArray(), "table", length, count, false),
                count + " of " + length + ", from a table of " + tableLength);
          }
        }
      }
    }
  }

  @Test
  void programsOutputIsReadToo() {
    assertArrayEquals(
        INFO,
        PositionFile.parse(
            "frozen = " + Arrays.toString(FROZEN), LENGTH, PositionFile.ANY_COUNT, true));
    assertArrayEquals(
        INFO,
        PositionFile.parse(joined(IntStream.of(INFO), ".000e+00\n"), LENGTH, INFO.length, false));
  }

  @Test
  void aMistakeIsRefusedWithItsCause() {
    String info = joined(IntStream.of(INFO), " ");
    refused(joined(IntStream.of(INFO).map(i -> i + 1), " "), false, "from 1");
    refused(joined(IntStream.of(FROZEN).map(i -> i + 1), " "), true, "from 1");
    refused(joined(IntStream.of(FROZEN), " "), false, "--frozen-set");
    refused(info, true, "--info-set");
    refused(info + "63", false, "repeated");
    refused(info + "99", false, "out of range");
    refused(info + "3", false, "need 30");
    refused(info + "0.5", false, "no position");
    refused("0 1 1 0", false, "mask of 4 bits");
    refused("", false, "no positions");
  }

  private static void refused(String text, boolean frozen, String cause) {
    String message =
        assertThrows(
                BadInputException.class,
                () -> PositionFile.parse(text, LENGTH, INFO.length, frozen))
            .getMessage();
    assertTrue(message.contains(cause), message);
  }
}
