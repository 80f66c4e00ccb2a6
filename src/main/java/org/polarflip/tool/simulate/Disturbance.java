package org.polarflip.tool.simulate;

import static java.util.stream.Collectors.joining;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.polarflip.BadInputException;

/**
 * Interference or fading that a frame suffers on top of white noise, unknown to the receiver. Sizes
 * are for a symbol amplitude of 1, and the SNR is that of the undisturbed frame.
 */
public record Disturbance(Kind kind, Map<String, Double> sizes) {
  public static final Disturbance NONE = parse("awgn");

  private static final double LARGEST_SIZE = 1e5;

  /** The kinds, each with its sizes and their defaults. */
  public enum Kind {
    AWGN(""),
    /** Strong noise on a run of adjacent values, anywhere in the frame. */
    PULSE("variance=16:share=0.05"),
    /** Strong noise on single values. */
    IMPULSES("variance=36:share=0.02"),
    OFFSET("size=0.4"),
    /** The carrier phase jumps, either way, somewhere between two shares of the frame. */
    SLIP("degrees=180:from=0:to=1"),
    /** The amplitude swings as a sine, at unit power. */
    LEVEL("depth=0.7:cycles=3"),
    /** Each of some equal blocks has a Rayleigh amplitude of its own. */
    BLOCK_FADING("blocks=8"),
    /** The carrier phase is a random walk, whose steps have this deviation in degrees a symbol. */
    PHASE_NOISE("deviation=1");

    private final String defaults;

    Kind(String defaults) {
      this.defaults = defaults;
    }

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  /** Reads a kind with any of its sizes, as in pulse:variance=8. */
  public static Disturbance parse(String text) {
    List<String> fields = List.of(text.strip().toLowerCase(Locale.ROOT).split(":", -1));
    Kind kind =
        Arrays.stream(Kind.values())
            .filter(one -> one.toString().equals(fields.get(0)))
            .findAny()
            .orElseThrow(() -> unknown(text));
    Map<String, Double> sizes = new TreeMap<>();
    for (String field : kind.defaults.isEmpty() ? new String[0] : kind.defaults.split(":", -1)) {
      String[] pair = field.split("=", 2);
      sizes.put(pair[0], Double.valueOf(pair[1]));
    }
    for (String field : fields.subList(1, fields.size())) {
      String[] pair = field.split("=", 2);
      if (pair.length != 2 || !sizes.containsKey(pair[0]) || !isSize(pair[0], pair[1])) {
        throw new BadInputException(
            "--channel %s cannot take '%s'; %s"
                .formatted(kind, field, sizes.isEmpty() ? "leave it out" : advice(kind)));
      }
      sizes.put(pair[0], Double.valueOf(pair[1]));
    }
    return new Disturbance(kind, sizes);
  }

  private static String advice(Kind kind) {
    return "write it like %s:%s, with sizes in the ranges of docs/simulate.md"
        .formatted(kind, kind.defaults);
  }

  private static BadInputException unknown(String text) {
    return new BadInputException(
        "--channel '%s' is unknown; use one of rayleigh, %s"
            .formatted(
                text, Arrays.stream(Kind.values()).map(Kind::toString).collect(joining(", "))));
  }

  private static boolean isSize(String name, String text) {
    if (!text.matches("-?(\\d{1,9}\\.?\\d{0,9}|\\.\\d{1,9})(e-?\\d)?")) {
      return false;
    }
    double size = Double.parseDouble(text);
    return switch (name) {
      case "share", "from", "to", "depth" -> size >= 0 && size <= 1;
      case "degrees" -> size == 90 || size == 180;
      case "blocks" -> size >= 1 && size <= LARGEST_SIZE && size == Math.rint(size);
      case "size" -> Math.abs(size) <= LARGEST_SIZE;
      default -> size >= 0 && size <= LARGEST_SIZE;
    };
  }

  /** Whether it mixes I and Q. */
  boolean needsQpsk() {
    return kind == Kind.SLIP && size("degrees") == 90;
  }

  private double size(String name) {
    return Objects.requireNonNull(sizes.get(name));
  }

  /**
   * Disturbs a frame.
   *
   * @param amplitude that of the symbols in {@code received}, which holds them and their noise
   */
  public void apply(float[] sent, float amplitude, RandomSource random, float[] received) {
    switch (kind) {
      case AWGN -> {}
      case PULSE -> addPulse(amplitude, random, received);
      case IMPULSES -> addImpulses(amplitude, random, received);
      case OFFSET -> addOffset(amplitude, received);
      case SLIP -> slip(random, received);
      case LEVEL -> swing(sent, amplitude, random, received);
      case BLOCK_FADING -> fade(sent, amplitude, random, received);
      case PHASE_NOISE -> addPhaseNoise(random, received);
    }
  }

  private void addPulse(float amplitude, RandomSource random, float[] received) {
    int count = (int) Math.round(size("share") * received.length);
    int start = (int) ((1 - random.uniform()) * (received.length - count + 1));
    float deviation = amplitude * (float) Math.sqrt(size("variance"));
    for (int i = start; i < start + count; i++) {
      received[i] += deviation * random.gaussian();
    }
  }

  private void addImpulses(float amplitude, RandomSource random, float[] received) {
    double share = size("share");
    float deviation = amplitude * (float) Math.sqrt(size("variance"));
    for (int i = 0; i < received.length; i++) {
      if (random.uniform() <= share) {
        received[i] += deviation * random.gaussian();
      }
    }
  }

  private void addOffset(float amplitude, float[] received) {
    float offset = amplitude * (float) size("size");
    for (int i = 0; i < received.length; i++) {
      received[i] += offset;
    }
  }

  private void slip(RandomSource random, float[] received) {
    double place = size("from") + random.uniform() * (size("to") - size("from"));
    int start = (int) (place * received.length);
    if (!needsQpsk()) {
      for (int i = start; i < received.length; i++) {
        received[i] = -received[i];
      }
      return;
    }
    float direction = random.nextLong() < 0 ? -1 : 1;
    for (int i = start & ~1; i + 1 < received.length; i += 2) {
      float real = received[i];
      received[i] = -direction * received[i + 1];
      received[i + 1] = direction * real;
    }
  }

  private void addPhaseNoise(RandomSource random, float[] received) {
    double deviation = Math.toRadians(size("deviation"));
    double phase = 0;
    for (int i = 0; i < received.length; i += 2) {
      SymbolChannel.rotate(received, i, phase);
      phase += deviation * random.gaussian();
    }
  }

  private void swing(float[] sent, float amplitude, RandomSource random, float[] received) {
    double depth = size("depth");
    double toUnitPower = 1 / Math.sqrt(1 + depth * depth / 2);
    double turn = 2 * Math.PI * size("cycles") / received.length;
    double phase = 2 * Math.PI * random.uniform();
    // Each sine follows from the two before it.
    double twiceCosine = 2 * StrictMath.cos(turn);
    double before = StrictMath.sin(phase - turn);
    double sine = StrictMath.sin(phase);
    for (int i = 0; i < received.length; i++) {
      received[i] += (float) (((1 + depth * sine) * toUnitPower - 1) * amplitude * sent[i]);
      double next = twiceCosine * sine - before;
      before = sine;
      sine = next;
    }
  }

  private void fade(float[] sent, float amplitude, RandomSource random, float[] received) {
    long blocks = (long) Math.min(size("blocks"), received.length);
    for (int block = 0, i = 0; block < blocks; block++) {
      float gain = (float) Math.sqrt(-StrictMath.log(random.uniform()));
      for (; i < (block + 1L) * received.length / blocks; i++) {
        received[i] += (gain - 1) * amplitude * sent[i];
      }
    }
  }

  /** Its kind and all of its sizes. Saved counts are found by this text. */
  @Override
  public String toString() {
    return kind
        + sizes.entrySet().stream()
            .map(size -> " " + size.getKey() + "=" + NumberStyle.plain(size.getValue()))
            .collect(joining());
  }
}
