package org.polarflip.link;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.Internal;
import org.polarflip.chain.BitSequences;
import org.polarflip.util.TextFiles;

/**
 * The bits of a scrambler or of whitening, as a user chose them.
 *
 * @param rule a name, or a polynomial and its seed; empty if there is a list
 */
@Internal
public record SequenceChoice(String rule, @Nullable NumberList list) {
  static final SequenceChoice NONE = new SequenceChoice("none", null);

  private static final List<String> NAMES = List.of("none", "ccsds", "xorshift32");
  private static final String NUMBER = "(0x\\p{XDigit}{1,15}|\\d{1,18})";
  private static final Pattern REGISTER = Pattern.compile(NUMBER + "\\s*,\\s*" + NUMBER);
  private static final int LARGEST_BYTE = 0xFF;

  static ValueForm<SequenceChoice> form(String label, Object... examples) {
    return new ValueForm<>(
        label,
        SequenceChoice::read,
        choice -> choice.list == null ? choice.rule : choice.list.written(),
        List.of(examples));
  }

  private static SequenceChoice read(RawValue given) {
    if (!given.isList() && NAMES.contains(given.word())) {
      return new SequenceChoice(given.word(), null);
    }
    Matcher register = REGISTER.matcher(given.isList() ? "" : given.word());
    if (!register.matches()) {
      return new SequenceChoice("", new NumberList(given));
    }
    String rule = "0x%x,0x%x".formatted(number(register.group(1)), number(register.group(2)));
    SequenceChoice choice = new SequenceChoice(rule, null);
    // Refuses a seed that does not suit.
    choice.bits(given.flag(), 1);
    return choice;
  }

  private static long number(String text) {
    return text.startsWith("0x") ? Long.parseLong(text.substring(2), 16) : Long.parseLong(text);
  }

  boolean isNone() {
    return rule.equals(NONE.rule);
  }

  /** Its first bits, as zeros and ones. */
  int[] bits(String flag, int count) {
    if (list != null) {
      return listedBits(list, flag, count);
    }
    return switch (rule) {
      case "none" -> new int[count];
      case "ccsds" -> BitSequences.ccsds(count);
      case "xorshift32" -> BitSequences.xorshift32(count);
      default -> {
        String[] fields = rule.split(",", 2);
        yield BitSequences.shiftRegister(number(fields[0]), number(fields[1]), count);
      }
    };
  }

  private static int[] listedBits(NumberList list, String flag, int count) {
    Path file = list.file();
    if (file != null && Files.notExists(file)) {
      throw new BadInputException(
          "%s %s is no sequence and no file; use ccsds, xorshift32, POLY,SEED such as 0x1a9,0xff, or a file of zeros and ones"
              .formatted(flag, TextFiles.quoted(list.name())));
    }
    int[] numbers = list.numbers();
    if (Arrays.stream(numbers).anyMatch(number -> number < 0 || number > LARGEST_BYTE)) {
      throw new BadInputException(
          "%s holds numbers that are neither bits nor bytes; give %s zeros and ones, or bytes from 0 to 255"
              .formatted(list.name(), flag));
    }
    int width = Arrays.stream(numbers).allMatch(number -> number <= 1) ? 1 : Byte.SIZE;
    if (numbers.length * width < count) {
      throw new BadInputException(
          "%s holds %d bits, but %s needs %d; write the sequence out to that length"
              .formatted(list.name(), numbers.length * width, flag, count));
    }
    int[] bits = new int[count];
    Arrays.setAll(bits, i -> numbers[i / width] >> (width - 1 - i % width) & 1);
    return bits;
  }
}
