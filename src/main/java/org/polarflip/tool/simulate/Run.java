package org.polarflip.tool.simulate;

import java.util.List;
import org.polarflip.BadInputException;

/** Decoders that meet the same noise at one point. */
public record Run(Point point, List<DecoderSpec> decoders, StopRule limits) {
  /** Checks that each decoder suits the code. */
  public Run {
    decoders = decoders.stream().distinct().toList();
    Conditions conditions = point.conditions();
    if (point.assumptions().arithmetic() != Assumptions.Arithmetic.VECTOR
        && decoders.stream().anyMatch(decoder -> decoder.rescue().isOn())) {
      throw new BadInputException(
          "the reference engine has no rescue; leave out --engine reference, or give --rescue off");
    }
    if (decoders.stream().anyMatch(decoder -> decoder.kind() == DecoderSpec.Kind.LDPC)
        && conditions.length() != 2 * conditions.payloadBits()) {
      throw new BadInputException(
          "the (3,6) LDPC code has rate 1/2, but K = %d of %d; halve the length for K, or leave out ldpc"
              .formatted(conditions.payloadBits(), conditions.length()));
    }
  }
}
