package org.polarflip.probe;

import java.util.List;
import org.polarflip.code.Construction;
import org.polarflip.code.Crc;

/**
 * The choices that are still open, the likeliest first. What the user knows is a list of one.
 *
 * @param payloadBits K as the user gave it, which may include the CRC by mistake
 * @param positions the information positions if the user gave them; else empty
 */
public record SearchSpace(
    int length,
    int payloadBits,
    List<Crc> crcs,
    List<Design> designs,
    List<Integer> positions,
    List<Boolean> bitReversed,
    List<Boolean> systematic,
    List<Boolean> lsbFirst) {

  /** The same with only the usual designs, if it has any of them. */
  public SearchSpace narrowed() {
    List<Design> usual = designs.stream().filter(Design.usual()::contains).toList();
    return new SearchSpace(
        length,
        payloadBits,
        crcs,
        usual.isEmpty() ? designs : usual,
        positions,
        bitReversed,
        systematic,
        lsbFirst);
  }

  /** The information positions under a design; empty if there is no such code. */
  int[] positions(Design design, int payload, int crcBits) {
    if (payload < 1 || payload + crcBits > length) {
      return new int[0];
    }
    if (!positions.isEmpty()) {
      return positions.stream()
          .filter(unused -> positions.size() == payload + crcBits)
          .mapToInt(Integer::intValue)
          .toArray();
    }
    return design.construction() == Construction.NR && length > 1024
        ? new int[0]
        : design.construction().positions(length, payload, crcBits, design.snrDb());
  }
}
