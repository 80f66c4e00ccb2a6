package org.polarflip.link;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.Function;
import org.polarflip.Internal;

/**
 * How the values of a setting are read and written.
 *
 * @param label what stands for a value in the help; empty for a switch, which takes none
 * @param reader throws {@link org.polarflip.BadInputException} for what is no such value
 * @param writer gives text, a number, a truth value or a list, which the reader takes back
 * @param examples values as the writer gives them, which the tests take through every source
 */
@Internal
public record ValueForm<T>(
    String label, Function<RawValue, T> reader, Function<T, Object> writer, List<?> examples) {

  /** Off unless its flag is there. */
  static ValueForm<Boolean> toggle() {
    return new ValueForm<>("", RawValue::truth, on -> on, List.of(true, false));
  }

  static ValueForm<Boolean> onOrOff() {
    return new ValueForm<>(
        "on|off", RawValue::truth, on -> on ? "on" : "off", List.of("on", "off"));
  }

  /** Two words, of which the second means true. */
  static ValueForm<Boolean> either(String no, String yes) {
    return oneOf(List.of(false, true), chosen -> chosen ? yes : no);
  }

  /** A word for each of some choices. */
  public static <T> ValueForm<T> oneOf(List<T> choices, Function<T, String> wordOf) {
    List<String> words = new ArrayList<>();
    choices.forEach(choice -> words.add(wordOf.apply(choice)));
    return new ValueForm<>(
        String.join("|", words),
        given -> {
          int index = words.indexOf(given.word());
          if (index < 0) {
            throw given.refusal("is unknown; use one of " + String.join(", ", words));
          }
          return choices.get(index);
        },
        wordOf::apply,
        words);
  }

  /** In decimal, or in hex after 0x. */
  static ValueForm<Integer> whole(String label, Integer... examples) {
    return new ValueForm<>(label, ValueForm::whole, number -> number, List.of(examples));
  }

  static int whole(RawValue given) {
    String word = given.word();
    try {
      return word.startsWith("0x")
          ? Integer.parseInt(word.substring(2), 16)
          : new BigDecimal(word).intValueExact();
    } catch (NumberFormatException | ArithmeticException e) {
      throw given.refusal("is not a whole number within range; use one such as 64");
    }
  }

  static ValueForm<Double> number(String label, Double... examples) {
    return new ValueForm<>(label, given -> number(given, ""), x -> x, List.of(examples));
  }

  /** Empty for {@code auto}. */
  static ValueForm<OptionalDouble> numberOrAuto(String label, Object... examples) {
    return new ValueForm<>(
        label,
        given ->
            switch (given.word()) {
              case "auto" -> OptionalDouble.empty();
              case "inf", "infinity" -> OptionalDouble.of(Double.POSITIVE_INFINITY);
              default -> OptionalDouble.of(number(given, "auto, or "));
            },
        x -> x.isEmpty() ? "auto" : Double.isFinite(x.getAsDouble()) ? x.getAsDouble() : "inf",
        List.of(examples));
  }

  static double number(RawValue given, String otherChoices) {
    try {
      return new BigDecimal(given.word()).doubleValue();
    } catch (NumberFormatException e) {
      throw given.refusal("is not a number; use " + otherChoices + "a number such as 0.3");
    }
  }

  /** A type that reads itself from text, and whose {@code toString} it reads back. */
  static <T> ValueForm<T> parsed(String label, Function<String, T> parser, String... examples) {
    return new ValueForm<>(
        label, given -> parser.apply(given.text()), Object::toString, List.of(examples));
  }

  ValueForm<T> labelled(String newLabel) {
    return new ValueForm<>(newLabel, reader, writer, examples);
  }

  ValueForm<T> withExamples(Object... others) {
    return new ValueForm<>(label, reader, writer, List.of(others));
  }

  /** Also hands each value that is read to a check, which may refuse it. */
  ValueForm<T> checkedBy(Consumer<T> check) {
    return new ValueForm<>(
        label,
        given -> {
          T value = reader.apply(given);
          check.accept(value);
          return value;
        },
        writer,
        examples);
  }
}
