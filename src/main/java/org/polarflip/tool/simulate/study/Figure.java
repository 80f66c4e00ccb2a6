package org.polarflip.tool.simulate.study;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.polarflip.BadInputException;

/** The figures of Chandesris, Savin and Declercq's paper, in its order. */
public enum Figure {
  IDEAL("Ideal decoders, (1024, 512+16)"),
  IDEAL_RATES("Ideal decoders against SC, N = 1024"),
  IDEAL_LENGTHS("Ideal decoders against SC, rate 1/2"),
  BEST_ALPHA("Best alpha"),
  MEAN_RANK("Mean rank of the correcting flip, at the best alpha"),
  ALPHA_EFFECT("The effect of alpha at T = 20, (1024, 512+16)"),
  BUDGETS("D-SCFlip and the ideal decoders, (1024, 512+16)"),
  COMPARISON("D-SCFlip, SC-Flip, list decoding and LDPC, N = 1024, rate 1/2"),
  MEAN_ATTEMPTS("Extra attempts when SC fails, (1024, 512+16)");

  private final String title;

  Figure(String title) {
    this.title = title;
  }

  /** One figure, or all of them. */
  public static List<Figure> named(String name) {
    List<Figure> found =
        Arrays.stream(values())
            .filter(
                figure -> name.equalsIgnoreCase("all") || name.equalsIgnoreCase(figure.toString()))
            .toList();
    if (found.isEmpty()) {
      throw new BadInputException(
          "unknown figure '%s'; use all, or one of %s"
              .formatted(
                  name,
                  Arrays.stream(values()).map(Figure::toString).collect(Collectors.joining(", "))));
    }
    return found;
  }

  String title() {
    return title;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
