package org.polarflip.tool.probe;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.polarflip.frame.SampleType;

/**
 * Guesses at a capture's sample format, and holds a {@link Signal} for each guess. The likely ones
 * get the whole search, and the rare ones only a quick one.
 */
final class SampleFormats {
  /** Any bytes look plausible as integers, so only these common types count as likely. */
  private static final List<SampleType> USUAL_INTEGERS =
      List.of(SampleType.I8, SampleType.U8, SampleType.I16);

  /** The values kept for a rare format. A short stretch is enough, and saves memory. */
  private static final int RARE_VALUES = 1 << 18;

  private final boolean typeIsUnknown;
  private final List<Signal> likely = new ArrayList<>();
  private final List<Signal> rare = new ArrayList<>();

  /**
   * Examines a capture.
   *
   * @param typeIsUnknown whether the stream was captured as f32 but may be of any type
   * @param complex whether its type or the user says that it is complex
   */
  SampleFormats(Capture capture, boolean typeIsUnknown, boolean complex) {
    this.typeIsUnknown = typeIsUnknown;
    Signal own =
        new Signal(
            SampleType.F32, null, false, capture.stream(), capture.frames(), capture.tags(), null);
    boolean open = typeIsUnknown && capture.size() > 0 && capture.frames().isEmpty();
    boolean isFloat = !open || Samples.plausible(own.stream());
    (isFloat ? likely : rare).addAll(own.variants(complex));
    for (SampleType type : floatsFirst()) {
      float[] values = open && type != SampleType.F32 ? capture.streamAs(type) : new float[0];
      if (values.length > 0 && Samples.plausible(values)) {
        boolean usual = !isFloat && (type.isFloat() || USUAL_INTEGERS.contains(type));
        isFloat |= type.isFloat();
        add(type, values, usual, complex);
      }
    }
    if (likely.isEmpty()) {
      likely.add(own);
    }
  }

  private SampleFormats(boolean typeIsUnknown, List<Signal> signals) {
    this.typeIsUnknown = typeIsUnknown;
    likely.addAll(signals);
  }

  /** The same input, with these as its only guesses. */
  SampleFormats with(List<Signal> signals) {
    return new SampleFormats(typeIsUnknown, signals);
  }

  private static List<SampleType> floatsFirst() {
    return SampleType.realTypes().stream()
        .sorted((one, other) -> Boolean.compare(other.isFloat(), one.isFloat()))
        .toList();
  }

  private void add(SampleType type, float[] values, boolean usual, boolean complex) {
    float[] kept = usual ? values : Arrays.copyOf(values, Math.min(values.length, RARE_VALUES));
    for (Signal signal :
        new Signal(type, null, false, kept, List.of(), Map.of(), null).variants(complex)) {
      // Every other byte of wider numbers looks like one part of complex symbols.
      boolean mayBeWider = signal.part() != null && !type.isFloat() && !complex;
      (usual && !mayBeWider ? likely : rare).add(signal);
    }
  }

  List<Signal> likely() {
    return likely;
  }

  List<Signal> rare() {
    return rare;
  }

  String typeDescription(Signal signal) {
    return typeIsUnknown ? signal.type().label() : "the input's own";
  }
}
