package org.polarflip.tool.simulate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.ListEngine;
import org.polarflip.decode.ReferenceEngine;
import org.polarflip.decode.Rescue;
import org.polarflip.link.DecoderKind;
import org.polarflip.link.DecodingSettings;
import org.polarflip.link.LinkSpec;

/**
 * One decoder of a comparison. A parameter that its kind does not take has its neutral value.
 *
 * @param alpha NaN for the paper's model
 */
public record DecoderSpec(
    Kind kind, int attempts, int maxOrder, double alpha, int listSize, Rescue rescue) {
  private static final int ANY_ORDER = DecoderSettings.ANY_ORDER;

  /** The decoders, each with the parameters that it takes. */
  public enum Kind {
    SC(DecoderKind.SC, "SC", ""),
    SCFLIP(DecoderKind.SCFLIP, "SC-Flip", "T"),
    DSCFLIP(DecoderKind.DSCFLIP, "D-SCFlip", "T order alpha rescue"),
    IDEAL(null, "Ideal", "order"),
    SCL(DecoderKind.SCL, "List", "L"),
    LDPC(null, "LDPC (3,6)", ""),
    /** No decoder: the rank that the metric gives the correcting flip, for the alpha study. */
    RANK(null, "Rank", "alpha");

    /** Null for a baseline, which no receiver runs. */
    private final @Nullable DecoderKind ofReceiver;

    private final String title;
    private final String parameters;

    Kind(@Nullable DecoderKind ofReceiver, String title, String parameters) {
      this.ofReceiver = ofReceiver;
      this.title = title;
      this.parameters = parameters;
    }

    public boolean takes(String parameter) {
      return Arrays.asList(parameters.split(" ")).contains(parameter);
    }

    @Override
    public String toString() {
      return ofReceiver != null ? ofReceiver.toString() : name().toLowerCase(Locale.ROOT);
    }
  }

  /** Checks the parameters by the decoders' own rules. */
  public DecoderSpec {
    DecoderSettings checker = DecoderSettings.defaults().withAttempts(attempts);
    if (kind != Kind.IDEAL) {
      checker = checker.withMaxOrder(maxOrder);
    } else if (maxOrder < 0) {
      throw new BadInputException("ideal order " + maxOrder + " is negative; use 0 or more");
    }
    if (!Double.isNaN(alpha)) {
      checker.withAlpha(alpha);
    } else if (kind == Kind.RANK) {
      throw new BadInputException("the alpha study needs numbers for alpha, such as 0.2,0.3,0.4");
    }
    ListEngine.of(listSize, ReferenceEngine.minSum());
    // One decoder has one name, since saved counts are found by it.
    rescue = checker.withRescue(rescue).rescue();
  }

  /** With no rescue. */
  public DecoderSpec(Kind kind, int attempts, int maxOrder, double alpha, int listSize) {
    this(kind, attempts, maxOrder, alpha, listSize, Rescue.OFF);
  }

  public DecoderSpec withAttempts(int budget) {
    return new DecoderSpec(kind, budget, maxOrder, alpha, listSize, rescue);
  }

  /** Reads {@link #toString}, or a name with some of its parameters, as in dscflip:T=400. */
  public static DecoderSpec parse(String text) {
    return expand(text, Map.of()).get(0);
  }

  /**
   * The decoders that a name stands for: one for each mix of the listed values of those parameters
   * that the text leaves open.
   */
  public static List<DecoderSpec> expand(String text, Map<String, List<String>> listed) {
    return expand(text, listed, DecoderSettings.MAX_ATTEMPTS, false);
  }

  /** The same where a short CRC lowers the default T, or the carrier search raises it. */
  public static List<DecoderSpec> expand(
      String text, Map<String, List<String>> listed, int largestDefault, boolean searchesCarrier) {
    List<String> fields = List.of(text.strip().split(":", -1));
    Kind kind = kindNamed(fields.get(0));
    Map<String, List<String>> values = new HashMap<>();
    values.put("T", kind.takes("T") ? List.of() : List.of("0"));
    values.put("rescue", List.of("off"));
    values.put("order", kind == Kind.IDEAL ? List.of("1", "2", "3") : List.of("" + ANY_ORDER));
    values.put("alpha", List.of("auto"));
    values.put(
        "L",
        List.of(kind == Kind.SCL ? "" + LinkSpec.DEFAULTS.get(DecodingSettings.LIST_SIZE) : "1"));
    listed.forEach(
        (name, list) -> {
          if (kind.takes(name) && !list.isEmpty()) {
            values.put(name, list);
          }
        });
    for (String field : fields.subList(1, fields.size())) {
      String[] pair = field.split("=", 2);
      if (pair.length != 2 || pair[0].isEmpty() || !kind.takes(pair[0])) {
        throw new BadInputException(
            "decoder %s cannot take '%s'; write it like dscflip:T=400:order=2:alpha=0.3, dscflip:rescue=level+list, scflip:T=10, ideal:order=1 or scl:L=16"
                .formatted(kind, field));
      }
      values.put(pair[0], List.of(pair[1]));
    }
    List<DecoderSpec> specs = new ArrayList<>();
    for (String stages : values.getOrDefault("rescue", List.of())) {
      specs.addAll(mixes(kind, values, Rescue.parse(stages), largestDefault, searchesCarrier));
    }
    return specs;
  }

  private static List<DecoderSpec> mixes(
      Kind kind,
      Map<String, List<String>> values,
      Rescue rescue,
      int largestDefault,
      boolean searchesCarrier) {
    List<DecoderSpec> specs = new ArrayList<>();
    int[] budgets = integers(values, "T");
    for (int i = 0; i < Math.max(1, budgets.length); i++) {
      for (int order : integers(values, "order")) {
        DecoderSettings own =
            DecoderSettings.defaults().withRescue(rescue).withMaxOrder(Math.max(1, order));
        boolean raised = searchesCarrier && own.rescue().isOn();
        int usual = own.attempts() * (raised ? DecodingSettings.SEARCH_FACTOR : 1);
        int attempts = budgets.length > 0 ? budgets[i] : Math.min(usual, largestDefault);
        for (String alpha : values.getOrDefault("alpha", List.of())) {
          for (int listSize : integers(values, "L")) {
            specs.add(new DecoderSpec(kind, attempts, order, alphaOf(alpha), listSize, rescue));
          }
        }
      }
    }
    return specs;
  }

  private static Kind kindNamed(String name) {
    for (Kind kind : Kind.values()) {
      if (kind.name().equalsIgnoreCase(name.replace("-", ""))) {
        return kind;
      }
    }
    throw new BadInputException(
        "unknown decoder '" + name + "'; use sc, scflip, dscflip, ideal, scl or ldpc");
  }

  private static int[] integers(Map<String, List<String>> values, String name) {
    List<String> texts = values.getOrDefault(name, List.of());
    try {
      return texts.stream().map(String::strip).mapToInt(Integer::parseInt).toArray();
    } catch (NumberFormatException e) {
      throw new BadInputException(
          "%s = '%s' is unreadable; use whole numbers".formatted(name, String.join(",", texts)), e);
    }
  }

  private static double alphaOf(String text) {
    return DecodingSettings.ALPHA.parse(text).orElse(Double.NaN);
  }

  /** The settings of a decoder that runs on an engine. */
  public DecoderSettings applyTo(DecoderSettings base) {
    DecoderSettings settings =
        base.withAttempts(kind == Kind.SCL ? DecoderSettings.MAX_ATTEMPTS : attempts);
    settings =
        (Double.isNaN(alpha) ? settings : settings.withAlpha(alpha))
            .withMaxOrder(maxOrder)
            .withRescue(rescue);
    return kind.ofReceiver == null ? settings : kind.ofReceiver.applyTo(settings);
  }

  /** The name in a legend. */
  public String label() {
    return String.join(" ", kind.title, String.join(" ", parameters())).strip();
  }

  private List<String> parameters() {
    List<String> parameters = new ArrayList<>();
    if (kind.takes("T")) {
      parameters.add("T=" + attempts);
    }
    if (maxOrder != ANY_ORDER) {
      parameters.add("order=" + maxOrder);
    }
    if (!Double.isNaN(alpha)) {
      parameters.add("alpha=" + (Double.isFinite(alpha) ? Double.toString(alpha) : "inf"));
    }
    if (rescue.isOn()) {
      parameters.add("rescue=" + rescue.toString().replace(',', '+'));
    }
    if (kind.takes("L")) {
      parameters.add("L=" + listSize);
    }
    return parameters;
  }

  @Override
  public String toString() {
    List<String> fields = parameters();
    fields.add(0, kind.toString());
    return String.join(":", fields);
  }
}
