package org.polarflip.tool.probe;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.polarflip.frame.SampleType;

/** The ways in which a capture may hold soft values. */
final class SampleFormats {
  /** Integers are plausible whatever the bytes, so only the usual ones get the long search. */
  private static final List<SampleType> USUAL_INTEGERS =
      List.of(SampleType.I8, SampleType.U8, SampleType.I16);

  /** A short stretch is enough to tell the rare types, and keeps memory small. */
  private static final int RARE_VALUES = 1 << 18;

  private final boolean typeIsUnknown;
  private final List<Signal> likely = new ArrayList<>();
  private final List<Signal> rare = new ArrayList<>();

  /**
   * Looks at the values.
   *
   * @param untyped whether the stream was captured as f32 and may be of any type
   * @param complex whether its type or the user says that it is complex
   */
  SampleFormats(Capture capture, boolean untyped, boolean complex) {
    this.typeIsUnknown = untyped;
    Signal own =
        new Signal(SampleType.F32, null, false, capture.stream(), capture.frames(), capture.tags());
    boolean open = untyped && capture.size() > 0 && capture.frames().isEmpty();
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

  private static List<SampleType> floatsFirst() {
    return SampleType.realTypes().stream()
        .sorted((one, other) -> Boolean.compare(other.isFloat(), one.isFloat()))
        .toList();
  }

  private void add(SampleType type, float[] values, boolean usual, boolean complex) {
    float[] kept = usual ? values : Arrays.copyOf(values, Math.min(values.length, RARE_VALUES));
    for (Signal signal :
        new Signal(type, null, false, kept, List.of(), Map.of()).variants(complex)) {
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
