package org.polarflip.io.read.text;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.polarflip.io.read.text.Tokenizer.Row;

class TokenizerTest {
  @Test
  void spacesBracketsAndQuotationMarksOnlyEndACell() {
    assertEquals(
        List.of("1", "-2.5", "3e1", "4"), Tokenizer.cells("[1  '-2.5'\t\t(3e1),\n\"4\"]", true));
  }

  @Test
  void anEmptyCellIsKeptBetweenFullOnesAndCountedAtTheEnds() {
    assertEquals(new Row(List.of("1", "", "2"), 1, 2), Tokenizer.row(",1, ,2;;", true));
  }

  @Test
  void aDecimalCommaStaysInItsCellButOneBetweenQuotedCellsSeparates() {
    assertEquals(List.of("1,5", "2,5"), Tokenizer.cells("1,5;2,5", false));
    assertEquals(List.of("1,5", "2", "3,5"), Tokenizer.cells("\"1,5\",2,\"3,5\"", false));
  }

  @Test
  void aFieldKeepsItsSpacesAndWhatIsQuoted() {
    assertEquals(
        List.of("soft bit", "\"a;b\"", "", "1,5"), Tokenizer.fields("soft bit;\"a;b\";;1,5", ';'));
    assertEquals(List.of("a", "", "b c"), Tokenizer.fields("a\t\tb c", '\t'));
  }
}
