package org.polarflip.io.read.text;

import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Complex numbers as C++, Octave, MATLAB, Python and radio stacks' logs print them. */
final class ComplexCells {
  /**
   * Joins the two parts into one cell. It is a private-use character, which no ordinary text has.
   */
  static final char JOINT = '\uE000';

  private static final String UNSIGNED = "(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eE][+-]?\\d++)?";
  private static final String NUMBER = "([+-]?" + UNSIGNED + ")";
  private static final String GAP = " {0,12}+";

  /** (1,-2), also after a spreadsheet has cut it in two at the comma. */
  private static final Pattern PAIR =
      Pattern.compile(
          "(?<!\\w)\\(" + GAP + NUMBER + GAP + "\"?[,;\t]\"?" + GAP + NUMBER + GAP + "\\)");

  /** 1 + j*(-2), 1 - j2, 1 - 1i*2 and 1-2i */
  private static final Pattern SUM =
      Pattern.compile(
          ("(?<![\\w.])" + NUMBER + GAP + "([+-])" + GAP)
              + ("(?:1?[ij](?: ?\\* ?)?(?:\\(" + GAP + NUMBER + GAP + "\\)|(" + UNSIGNED + "))")
              + ("|" + NUMBER + "\\*?[ij]\\b)"));

  private ComplexCells() {}

  /** The line with each complex number as one cell. */
  static String joined(String line) {
    String text = line;
    if (text.indexOf('(') >= 0) {
      text = PAIR.matcher(text).replaceAll("$1" + JOINT + "$2 ");
    }
    if (text.indexOf('i') >= 0 || text.indexOf('j') >= 0) {
      text = SUM.matcher(text).replaceAll(ComplexCells::ofSum);
    }
    return text;
  }

  private static String ofSum(MatchResult sum) {
    String real = sum.group(1);
    String operator = sum.group(2);
    // Each of the three spellings has a group for the imaginary part: j(-2), j2 and 2j.
    String imaginary = sum.group(sum.group(3) != null ? 3 : sum.group(4) != null ? 4 : 5);
    boolean negative = operator.equals("-") != imaginary.startsWith("-");
    return real + JOINT + (negative ? "-" : "") + imaginary.replaceFirst("^[+-]", "") + " ";
  }
}
