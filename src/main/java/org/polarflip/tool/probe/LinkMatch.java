package org.polarflip.tool.probe;

import java.util.List;
import org.polarflip.link.CodeSettings;
import org.polarflip.link.LinkSpec;

/**
 * How well a link decoded some frames.
 *
 * @param link its settings, except for the sign, which each frame has for itself
 * @param checkBits the bits of its CRC that check a frame; 0 if it has no CRC
 * @param signs for each frame: 1 if it decoded with positive for 0, -1 if with positive for 1, and
 *     0 if it did not decode
 * @param decodedFrames the frames that decoded, without those whose payload is all zeros
 * @param disagreement the mean of {@link FittedCodeWord#disagreement}
 * @param certain false if the frames held only one or two payloads, which chance could explain
 */
record LinkMatch(
    LinkSpec link,
    double checkBits,
    List<Integer> signs,
    int decodedFrames,
    double disagreement,
    boolean certain) {

  /** Whether nine in ten frames pass a CRC, so that no other link needs trying. */
  boolean isConclusive() {
    return certain && checkBits > 0 && 10 * decodedFrames >= 9 * signs.size();
  }

  /**
   * Higher is better. A certain match with a CRC comes first, then a certain one without. Next
   * counts the share of frames that decoded, and last the CRC's length, since a short CRC passes by
   * chance.
   */
  double score() {
    int rank = !certain ? 0 : checkBits > 0 ? 2 : 1;
    return rank * 1e6 + 1e3 * decodedFrames / (signs.size() + 2) + checkBits / 100;
  }

  /** The link with the sign that most frames have. */
  LinkSpec withCommonestSign() {
    return link.set(CodeSettings.POSITIVE_IS_ONE, countWithSign(-1) > countWithSign(1));
  }

  /**
   * Whether frames decode in both signs. A single frame in the other sign does not count, since a
   * wrong last bit inverts the whole code word.
   */
  boolean hasBothSigns() {
    return Math.min(countWithSign(1), countWithSign(-1)) > 1;
  }

  private long countWithSign(int sign) {
    return signs.stream().filter(s -> s == sign).count();
  }
}
